import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { cnav, jsonLines } from "../support/product.js";
import { describeReference, reference, referencePath } from "../support/reference.js";

const approximately = (keys) =>
  Object.fromEntries(
    Object.entries(keys).map(([key, value]) => [key, typeof value === "number" ? expect.closeTo(value, 5.7) : value]),
  );

const FOLDERS = "ut1 vote formats validate reference coding explain files unread trust broadcast".split(" ");

for (const folder of FOLDERS) {
  describeReference(`the cases for ${folder}`, () => {
    const list = `cases/${folder}/cases.jsonl`;
    test.each(existsSync(referencePath(list)) ? jsonLines(reference(list)) : [{}])("$name: $why", (expected) => {
      const { status, stdout, stderr } = cnav(expected.args, "", referencePath(`cases/${folder}`));
      expect(status, stderr).toBe(expected.exit);
      if ("lines" in expected) expect(stdout.split("\n").length - 1).toBe(expected.lines);
      if (expected.prints) expect(stdout).toContain(expected.prints);
      if (expected.says) expect(stderr).toContain(expected.says);
      const rows = expected.args.includes("--json") ? jsonLines(stdout) : [];
      if (expected.first) expect(rows[0]).toMatchObject(approximately(expected.first));
      if (expected.last) expect(rows.at(-1)).toMatchObject(approximately(expected.last));
      for (const [key, min] of Object.entries(expected.atLeast ?? {}))
        expect(rows.at(-1)[key], key).toBeGreaterThanOrEqual(min);
      const kinds = rows.at(-1)?.notices?.map(({ kind }) => kind) ?? [];
      if (expected.notices)
        expect(kinds).toEqual(expected.notices.length > 0 ? expect.arrayContaining(expected.notices) : []);
      const findings = rows[0]?.findings ?? [];
      const findingValues = (severity, key) =>
        findings.filter((each) => each.severity === severity).map((each) => each[key]);
      expect(findingValues("error", "rule")).toEqual(expect.arrayContaining(expected.errors ?? []));
      expect(findingValues("warning", "rule")).toEqual(expect.arrayContaining(expected.warnings ?? []));
      expect(findings.filter(({ rule }) => expected.absent?.includes(rule))).toEqual([]);
      expect(findings.map(({ kind }) => kind)).toEqual(expect.arrayContaining(expected.kinds ?? []));
      if (expected.fields)
        expect([...new Set(findings.flatMap(({ fields = [] }) => fields))].sort()).toEqual(expected.fields.toSorted());
      if (expected.blamed) expect([...new Set(findingValues("error", "sat"))].sort()).toEqual(expected.blamed);
    });
  });
}
