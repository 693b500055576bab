import type { ReactNode } from "react";
import type { FieldDescription } from "../../../main/api/workspace";
import { TreeRow } from "../../components";
import { hex } from "../../frame";
import { FieldList } from "./bit-fields";
import { EditableValue } from "./editable-value";

interface Props {
  readonly name: string;
  readonly depth?: number;
  readonly value: number;
  /** Its value at the previous stop. */
  readonly before: number | undefined;
  readonly fields: readonly FieldDescription[];
  readonly expanded: boolean;
  /** The rest of the row, and what comes above the fields. */
  readonly children: ReactNode;
  readonly summary?: ReactNode;
  onToggle(): void;
  onWrite?(value: number): void;
  canWriteField(field: FieldDescription): boolean;
  onWriteField(field: FieldDescription, value: number): void;
}

/** A row of a `Tree` for a register that opens into its fields. */
export function RegisterRow(props: Props): ReactNode {
  const { name, depth, value, before = value, fields, expanded, children, summary, onToggle, onWrite } = props;
  return (
    <>
      <TreeRow depth={depth} expanded={expanded} onToggle={onToggle}>
        <span className="mono register-row-name">{name}</span>
        <EditableValue name={name} shown={hex(value)} changed={value !== before} onCommit={onWrite} />
        {children}
      </TreeRow>
      {expanded && (
        <div className="inspect-detail" role="treeitem" tabIndex={-1} aria-level={(depth ?? 0) + 2}>
          {summary}
          <FieldList
            value={value}
            before={before}
            fields={fields}
            canWrite={props.canWriteField}
            onWrite={props.onWriteField}
          />
        </div>
      )}
    </>
  );
}
