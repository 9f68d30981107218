export function pageTitle(files: readonly { readonly name: string }[]): string {
  if (files.length === 0) return "CNAV report";
  return `CNAV report: ${files[0].name}${files.length > 1 ? ` and ${files.length - 1} more` : ""}`;
}
