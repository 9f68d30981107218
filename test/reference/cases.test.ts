import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { cnav, jsonLines } from "../support/product.js";
import { describeReference, reference, referencePath } from "../support/reference.js";

const close = (keys) =>
  Object.fromEntries(
    Object.entries(keys).map(([key, value]) => [key, typeof value === "number" ? expect.closeTo(value, 5.7) : value]),
  );

for (const folder of ["ut1", "vote", "formats", "validate", "reference", "coding", "explain", "files"]) {
  describeReference(`the cases for ${folder}`, () => {
    const list = `cases/${folder}/cases.jsonl`;
    test.each(existsSync(referencePath(list)) ? jsonLines(reference(list)) : [{}])("$name: $why", (wanted) => {
      const { status, stdout, stderr } = cnav(wanted.args, "", referencePath(`cases/${folder}`));
      expect(status, stderr).toBe(wanted.exit);
      if ("lines" in wanted) expect(stdout.split("\n").length - 1).toBe(wanted.lines);
      if (wanted.prints) expect(stdout).toContain(wanted.prints);
      if (wanted.says) expect(stderr).toContain(wanted.says);
      const rows = wanted.args.includes("--json") ? jsonLines(stdout) : [];
      if (wanted.first) expect(rows[0]).toMatchObject(close(wanted.first));
      if (wanted.last) expect(rows.at(-1)).toMatchObject(close(wanted.last));
      const kinds = rows.at(-1)?.notices?.map(({ kind }) => kind) ?? [];
      if (wanted.notices)
        expect(kinds).toEqual(wanted.notices.length > 0 ? expect.arrayContaining(wanted.notices) : []);
      const findings = rows[0]?.findings ?? [];
      const of = (severity, key) => findings.filter((each) => each.severity === severity).map((each) => each[key]);
      expect(of("error", "rule")).toEqual(expect.arrayContaining(wanted.errors ?? []));
      expect(of("warning", "rule")).toEqual(expect.arrayContaining(wanted.warnings ?? []));
      expect(findings.filter(({ rule }) => wanted.absent?.includes(rule))).toEqual([]);
      expect(findings.map(({ kind }) => kind)).toEqual(expect.arrayContaining(wanted.kinds ?? []));
      if (wanted.fields)
        expect([...new Set(findings.flatMap(({ fields = [] }) => fields))].sort()).toEqual(wanted.fields.toSorted());
      if (wanted.blamed) expect([...new Set(of("error", "sat"))].sort()).toEqual(wanted.blamed);
    });
  });
}
