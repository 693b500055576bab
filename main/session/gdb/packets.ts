export const MAX_PACKET_SIZE = 0x4000;
const INTERRUPT = "\x03";

export type Arrival =
  | { readonly kind: "packet"; readonly body: string }
  | { readonly kind: "interrupt" | "corrupt" | "repeat" }
  /** Whatever is on the other end does not speak GDB's protocol. */
  | { readonly kind: "foreign" };

/** Strings here hold one byte in each character. */
export function frame(body: string): string {
  const escaped = body.replace(/[#$}*]/g, (character) => `}${String.fromCharCode(character.charCodeAt(0) ^ 0x20)}`);
  return `$${escaped}#${checksum(escaped).toString(16).padStart(2, "0")}`;
}

export function toHexText(words: string): string {
  return Buffer.from(words).toString("hex");
}

function checksum(body: string): number {
  return Buffer.from(body, "latin1").reduce((sum, byte) => (sum + byte) & 0xff, 0);
}

/** Cuts the bytes of GDB's remote serial protocol into packets, however they arrive. */
export class PacketReader {
  private pending = "";

  *read(chunk: string): Generator<Arrival> {
    this.pending += chunk;
    while (this.pending !== "") {
      const first = this.pending[0];
      const end = first === "$" ? this.pending.indexOf("#") : 0;
      const length = first === "$" ? end + 3 : 1;
      if (!`$+-${INTERRUPT}`.includes(first) || (end < 0 ? this.pending.length : end) > 2 * MAX_PACKET_SIZE) {
        this.pending = "";
        yield { kind: "foreign" };
      }
      if (end < 0 || this.pending.length < length) return;
      const piece = this.pending.slice(0, length);
      this.pending = this.pending.slice(length);
      if (first === "$") yield unframe(piece);
      else if (first !== "+") yield { kind: first === "-" ? "repeat" : "interrupt" };
    }
  }
}

function unframe(packet: string): Arrival {
  const escaped = packet.slice(1, -3);
  if (checksum(escaped) !== Number.parseInt(packet.slice(-2), 16)) return { kind: "corrupt" };
  return {
    kind: "packet",
    body: escaped.replace(/\}([\s\S])/g, (_, character: string) => String.fromCharCode(character.charCodeAt(0) ^ 0x20)),
  };
}
