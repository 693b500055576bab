import type { ResetCause } from "../../hardware";
import { type ExternalLayout, TRIGGERS } from "./external-interrupts";
import { Ports } from "./ports";

const EINT_COUNT = 24;
const WAKING_EINTS = 16;
const RESET_FLAGS: Readonly<Record<ResetCause, string>> = {
  "power-on": "PWRST",
  button: "PWRST",
  wake: "SLEEPRST",
  watchdog: "WDTRST",
};

/** The S3C2440's ports also hold the registers that outlive a reset. */
export class S3c2440Ports extends Ports {
  override reset(cause: ResetCause = "power-on"): void {
    const flags = this.register("GSTATUS2");
    const kept = [this.register("GSTATUS3"), this.register("GSTATUS4"), flags];
    const values = kept.map(({ value }) => value);
    // The ports keep their state through sleep.
    if (cause !== "wake") super.reset();
    // The button pulls the same pin as power-on does, so the chip cannot tell them apart.
    if (RESET_FLAGS[cause] !== "PWRST") for (const [n, register] of kept.entries()) register.value = values[n];
    flags.setField(RESET_FLAGS[cause], 1);
  }

  externalInterrupts(): ExternalLayout[] {
    const mask = this.register("EINTMASK");
    return Array.from({ length: EINT_COUNT }, (_, n) => {
      const name = `EINT${n}`;
      const register = this.register(`EXTINT${n >> 3}`);
      const wakes = (): boolean => n < WAKING_EINTS && !mask.bit(n);
      return { name, register, trigger: () => TRIGGERS[register.field(name)], gate: "GPIO", wakes };
    });
  }
}
