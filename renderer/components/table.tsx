import type { ComponentProps, ReactNode } from "react";
import { useWords, type Words } from "../frame/text";
import { classes } from "./classes";
import { memoByValue } from "./memo";

/** A title, or `{ number: title }` over figures, which line up on the right. */
type Column = Words | { readonly number: Words };

interface TableProps extends ComponentProps<"table"> {
  /** With these the children are the rows. Without, they are a plain `thead` and `tbody`. */
  readonly columns?: readonly Column[];
}

/** Cells may have the classes `mono`, `number`, `muted` and `changed`; rows `selected`. */
export function Table({ columns, className, children, ...rest }: TableProps): ReactNode {
  return (
    <table className={classes("table", className)} {...rest}>
      {columns && <Head columns={columns} />}
      {columns ? <tbody>{children}</tbody> : children}
    </table>
  );
}

const Head = memoByValue(function Head({ columns }: { columns: readonly Column[] }): ReactNode {
  const words = useWords();
  return (
    <thead>
      <tr>
        {columns.map((column, index) =>
          typeof column === "object" && "number" in column ? (
            <th key={index} className="number">
              {words(column.number)}
            </th>
          ) : (
            <th key={index}>{words(column)}</th>
          ),
        )}
      </tr>
    </thead>
  );
});
