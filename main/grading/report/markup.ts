/** Text that is already markup. Everything else is escaped on its way into `markup`. */
export class Markup {
  constructor(readonly source: string) {}
}

type Piece = Markup | string | number | null | readonly Piece[];

/** XML allows no control character but tab and line ends, even as a reference. */
const FORBIDDEN = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** A template for HTML and XML in which names and output stay text. */
export function markup(strings: TemplateStringsArray, ...pieces: Piece[]): Markup {
  return new Markup(strings.map((literal, index) => literal + render(pieces[index] ?? null)).join(""));
}

function render(piece: Piece): string {
  if (piece === null) return "";
  if (piece instanceof Markup) return piece.source;
  if (typeof piece === "object") return piece.map(render).join("");
  return String(piece)
    .replace(FORBIDDEN, "\uFFFD")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
