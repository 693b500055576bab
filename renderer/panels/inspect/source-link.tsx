import type { ReactNode } from "react";
import type { SourceLine } from "../../../main/api/common";
import { Button, memoByValue } from "../../components";
import { fileName, hex, openFile, showPanel } from "../../frame";

interface Props {
  readonly pc: number;
  readonly source: SourceLine | null;
  readonly label?: string | null;
}

/** Leads to an instruction: to its line if it has one, and otherwise to the disassembly. */
export const SourceLink = memoByValue(function SourceLink({ pc, source, label }: Props): ReactNode {
  return (
    <Button
      variant="link"
      onClick={(event) => {
        event.stopPropagation();
        if (source) openFile(source.file, source.line);
        else showPanel("disassembly", pc);
      }}
    >
      {label ?? (source ? `${fileName(source.file)}:${source.line}` : hex(pc))}
    </Button>
  );
});
