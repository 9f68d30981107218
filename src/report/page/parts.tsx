import type { ComponentChildren, VNode } from "preact";

export function Section({ title, id, children }: { title: string; id?: string; children: ComponentChildren }): VNode {
  return (
    <section id={id}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

/** The library's messages start in lower case, as they follow "cnav:" in a terminal. */
export function sentence(text: string): string {
  return text.replace(/^[a-z]/, (letter) => letter.toUpperCase()).replace(/(?<![.\n])$/, ".");
}

export function Failure({ text }: { text: string }): VNode {
  return (
    <p class="failure" role="alert">
      {sentence(text)}
    </p>
  );
}

export function Grid({ headings, rows }: { headings: readonly string[]; rows: readonly (readonly string[])[] }): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard can scroll only what can have the focus
    <div class="scroll" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {headings.map((heading) => (
              <th key={heading} data-column={heading}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells) => (
            <tr key={cells.join()}>
              {cells.map((cell, at) => (
                <td key={headings[at]} data-column={headings[at]}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
