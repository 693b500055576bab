import type { BlockDescription } from "../bus/description";
import type { Core, CoreId } from "../cpu/core";
import type { Hardware, ResetCause } from "../hardware";
import type { Image } from "../image";
import type { BootMode, MachineOptions } from "../options";
import type { Text } from "../text";

/** A lamp or key, and the pin it is wired to. Both are active at low level. */
export interface Wiring {
  readonly name: string;
  readonly pin: string;
}

/** A place for a chip or panel. Boards were sold with several; the first is the default. */
export interface Socket {
  /** The key in `MachineOptions.fitted`: `nand`, `nor`, `lcd`, `eeprom`, `spi-flash`. */
  readonly id: string;
  readonly title: Text;
  readonly parts: readonly string[];
}

export interface Board {
  readonly id: string;
  readonly title: Text;
  readonly core: CoreId;
  readonly crystalHz: number;
  readonly bootModes: readonly BootMode[];
  /** The main memory, where `ram` boot loads a program unless told otherwise. */
  readonly ram: { readonly start: number; readonly size: number };
  readonly leds: readonly Wiring[];
  readonly keys: readonly Wiring[];
  readonly sockets?: readonly Socket[];
  /** The pin of each other part: `buzzer`, `backlight`, `spi-select`. */
  readonly wired?: Readonly<Record<string, string>>;
  readonly blocks: readonly BlockDescription[];
  /** The names that an `inject` input takes. */
  readonly interruptSources: readonly string[];
  assemble(hardware: Hardware, options: MachineOptions): System;
}

/** The SoC and chips of one running board: all but the core. */
export interface System {
  /** Puts the image where the boot mode wants it, once, before the first reset. Throws `UserError` if it cannot. */
  install(image: Image): void;
  /** Resets every device and does what the boot mode does before the first instruction. The core is already reset. */
  reset(cause: ResetCause, core: BootCore): void;
}

/** What a loader may set up in the core. */
export type BootCore = Pick<Core, "setRegister" | "start">;

/** A flash chip as a programmer sees it. */
export interface BootFlash {
  readonly size: number;
  /** Writes a flat image from offset 0, before power-on. It is known to fit. */
  program(image: Uint8Array): void;
}

/** What a SoC needs back from its peripherals in order to boot. */
export interface Peripherals {
  readonly nor: BootFlash;
  /** `bootBytes` gives the first data bytes, which the hardware copies to the Steppingstone at each reset. */
  readonly nand?: BootFlash & { bootBytes(length: number): Uint8Array };
}
