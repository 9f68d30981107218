/** Matches digits grouped in thousands. That is unambiguous if they have a fraction, or if spaces separate them. */
const THOUSANDS = /^([+-]?[1-9]\d{0,2}(?:([.,]|[ '’])\d{3})+)(?:(?!\2)[.,](\d+))?$/;

/** Rewrites a spreadsheet's number for `Number`: no thousands separators, a decimal point, and a leading minus. */
export function plainNumber(cell: string): string {
  const signed = cell.replace(/^\(([\d.,' ]+)\)$|^([\d.,' ]+)-$/, "-$1$2");
  const [, whole, mark, fraction] = THOUSANDS.exec(signed) ?? [];
  if (whole && (fraction || !/[.,]/.test(mark)))
    return `${whole.replace(/[^\d+-]/g, "")}${fraction ? `.${fraction}` : ""}`;
  return signed.replace(",", ".");
}
