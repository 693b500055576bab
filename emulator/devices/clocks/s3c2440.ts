import type { Register } from "../../bus/register";
import type { Hardware, ResetCause } from "../../hardware";
import { formatFrequency } from "../../quantities";
import { hex, type Text, text } from "../../text";
import { ClockController, type ClockLayout, type ClockNode, CORE_CLOCK } from "./controller";
import { crystalNode, dividedNode, mainNode, pllHz, pllNode } from "./pll";

const MPLL_FACTOR = 2;
const HCLK_LIMIT_HZ = 136e6;
const PCLK_LIMIT_HZ = 68e6;
const RESET_CYCLES: Partial<Record<ResetCause, number>> = { wake: 65535, watchdog: 128 };

/** Two PLLs, the dividers to HCLK and PCLK, slow mode, idle and sleep. */
export class S3c2440Clocks extends ClockController {
  private readonly mpll = this.register("MPLLCON");
  private readonly upll = this.register("UPLLCON");
  private readonly slow = this.register("CLKSLOW");
  private readonly dividers = this.register("CLKDIVN");
  private readonly camera = this.register("CAMDIVN");
  private readonly written = this.hardware.parts.keep("PLLs", { mpll: false, upll: false });

  constructor(hardware: Hardware, layout: ClockLayout, crystalHz: number) {
    super(hardware, layout, crystalHz);
    this.mpll.onWrite = () => {
      this.written.mpll = true;
      this.checkMpll();
      const lockNs = (this.register("LOCKTIME").field("M_LTIME") * 1e9) / crystalHz;
      this.retune(this.mpll, this.slow.field("SLOW_BIT") ? 0 : lockNs);
    };
    this.upll.onWrite = () => {
      this.written.upll = true;
    };
    for (const register of [this.slow, this.dividers, this.camera]) register.onWrite = () => this.retune(register);
    this.enterOnRise({ SLEEP: "sleep", IDLE: "idle" });
    hardware.ownCoreClock.onChange(() => this.update());
  }

  override reset(cause?: ResetCause): void {
    this.written.mpll = false;
    this.written.upll = false;
    super.reset(cause);
  }

  protected override resetNs(cause: ResetCause = "power-on"): number {
    return ((RESET_CYCLES[cause] ?? 0) * 1e9) / this.crystalHz;
  }

  protected nodes(): ClockNode[] {
    const { crystalHz } = this;
    const crystal = crystalNode(crystalHz);
    const mpll = pllNode("MPLL", this.mpll, crystalHz, MPLL_FACTOR, this.written.mpll);
    const upll = pllNode("UPLL", this.upll, crystalHz, 1, this.written.upll);
    const fclk = mainNode("FCLK", crystal, mpll, this.slow);
    const hclk = { ...dividedNode("HCLK", fclk, this.hclkDivisor(), this.dividers), limitHz: HCLK_LIMIT_HZ };
    const pclk = dividedNode("PCLK", hclk, 1 + this.dividers.field("PDIVN"), this.dividers);
    const usb = this.slow.field("UCLK_OFF") ? poweredDown(upll) : upll;
    return [
      crystal,
      this.slow.field("SLOW_BIT") && this.slow.field("MPLL_OFF") ? poweredDown(mpll) : mpll,
      fclk,
      hclk,
      { ...pclk, limitHz: PCLK_LIMIT_HZ },
      this.coreNode(fclk, hclk),
      usb,
      dividedNode("UCLK", usb, 1 + this.dividers.field("DIVN_UPLL"), this.dividers),
    ];
  }

  private hclkDivisor(): number {
    const { camera } = this;
    return [1, 2, 4 << camera.field("HCLK4_HALF"), 3 << camera.field("HCLK3_HALF")][this.dividers.field("HDIVN")];
  }

  private coreNode(fclk: ClockNode, hclk: ClockNode): ClockNode {
    const on = ({ name, hz }: ClockNode, how: Text): ClockNode => ({
      name: CORE_CLOCK,
      parent: name,
      kind: "core",
      hz,
      how,
    });
    if (this.camera.field("DVS_EN")) return on(hclk, text("DVS: the core runs on HCLK", "DVS：内核使用 HCLK"));
    if (this.hardware.ownCoreClock.value) return on(fclk, text("asynchronous bus mode", "异步总线模式"));
    return on(hclk, text("fast-bus mode: CP15 c1 bits 31:30 are 0", "快速总线模式：CP15 c1 的 31:30 位为 0"));
  }

  private checkMpll(): void {
    const fault = mpllFault(this.mpll, pllHz(this.mpll, this.crystalHz, MPLL_FACTOR));
    if (!fault) return;
    const value = hex(this.mpll.value, 5);
    this.hardware.report("clock-out-of-range", () =>
      text(
        `MPLLCON = ${value} is outside the manual's range, so the PLL may not lock: ${fault.en}. ` +
          "With a 12 MHz crystal, 0x5C011 gives 400 MHz and 0x5C012 gives 200 MHz.",
        `MPLLCON = ${value} 超出了手册规定的范围，PLL 可能无法锁定：${fault.zh}。` +
          "晶振为 12 MHz 时，0x5C011 得到 400 MHz，0x5C012 得到 200 MHz。",
      ),
    );
  }
}

function poweredDown(node: ClockNode): ClockNode {
  return { ...node, hz: 0, how: text("off", "关") };
}

function mpllFault(register: Register, hz: number): Text | null {
  const [m, p] = [register.field("MDIV"), register.field("PDIV")];
  const oscillatorHz = hz * 2 ** register.field("SDIV");
  if (hz < 200e6 || hz > 600e6) {
    return text(
      `it gives ${formatFrequency(hz)}, not 200 to 600 MHz`,
      `输出为 ${formatFrequency(hz)}，应在 200 到 600 MHz 之间`,
    );
  }
  if (m < 1 || m > 248) return text(`MDIV is ${m}, not 1 to 248`, `MDIV 为 ${m}，应在 1 到 248 之间`);
  if (p < 1 || p > 62) return text(`PDIV is ${p}, not 1 to 62`, `PDIV 为 ${p}，应在 1 到 62 之间`);
  if (oscillatorHz >= 600e6 && oscillatorHz <= 1200e6) return null;
  return text(
    `before SDIV it runs at ${formatFrequency(oscillatorHz)}, not 600 to 1200 MHz`,
    `SDIV 分频之前的频率为 ${formatFrequency(oscillatorHz)}，应在 600 到 1200 MHz 之间`,
  );
}
