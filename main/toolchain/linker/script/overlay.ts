import type { Expression } from "../expression";
import type { Assignment, SectionRule, Statement } from "./syntax";

/** Spells an OVERLAY out as the ld manual does: sections that share a run address and follow each other in the image. */
export function overlayStatements(overlay: SectionRule, members: readonly SectionRule[]): Statement[] {
  if (members.length === 0) return [];
  const { position, region, loadRegion, fill } = overlay;
  const of = (name: string, { name: subject }: SectionRule): Expression => ({
    kind: "call",
    name,
    subject,
    operands: [],
    position,
  });
  const sum = (a: Expression, b: Expression): Expression => ({
    kind: "operator",
    operator: "+",
    operands: [a, b],
    position,
  });
  const loadEnd = (member: SectionRule): Expression => sum(of("LOADADDR", member), of("SIZEOF", member));
  const assign = (name: string, value: Expression): Assignment => ({
    kind: "assignment",
    position,
    name,
    value,
    provide: name !== ".",
  });

  return members
    .flatMap((member, index): Statement[] => {
      const first = index === 0;
      const address = first ? overlay.address : of("ADDR", members[0]);
      const loadAddress = first ? overlay.loadAddress : loadRegion ? undefined : loadEnd(members[index - 1]);
      const identifier = member.name.replace(/\W/g, "");
      const end = sum(of("ADDR", member), of("SIZEOF", member));
      const longest: Expression = {
        kind: "call",
        name: "MAX",
        subject: "",
        operands: [{ kind: "name", name: ".", position }, end],
        position,
      };
      return [
        { ...member, address, loadAddress, region, loadRegion, fill, overlay: true },
        assign(`__load_start_${identifier}`, of("LOADADDR", member)),
        assign(`__load_stop_${identifier}`, loadEnd(member)),
        assign(".", longest),
      ];
    })
    .sort((a, b) => Number(a.kind !== "section") - Number(b.kind !== "section"));
}
