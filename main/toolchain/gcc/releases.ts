/** One archive to fetch and unpack. */
export interface Download {
  readonly part: "gcc" | "make";
  /** The folder that the file is in. */
  readonly url: string;
  readonly file: string;
  readonly sha256: string;
}

/** The checksums are those in the manifests of the xPack project's own packages for these releases. */
const GCC = {
  version: "12.3.1-1.2",
  sums: {
    "darwin-arm64": "507926ba1e37e6fcae2a7499559cffd6da015b93145ff7657aafca9ef097d683",
    "darwin-x64": "a90e6d0cb74c61e8d06e586f32bcd1983789da15808a8aa64658c1f5e892d2dc",
    "linux-arm64": "35fadc858f3551f789d87760eb40ad04f893a23936f5090a138e7de6cd04d939",
    "linux-arm": "bccd9df600d13cd85bbd8ad62d667761495bdece94e41a41785d9e506df4fd56",
    "linux-x64": "771dfb9d10e7339ac40f3a32be9cd287405c537ca0bf16e1dbf6fa6f1fc1dd2a",
    "win32-x64": "cb5e2be31fcfc7c78390041efc5602f22266f21ed968443827898fa4c47c6f20",
  } as Readonly<Record<string, string>>,
};
/** make, and BusyBox for a shell. */
const WINDOWS_TOOLS = { version: "4.4.1-3", sum: "113d4dfdbbc56dc9b865c9f75d38cd0da82f0d7094187e6f7a803fe6eef1d218" };

function download(part: Download["part"], name: string, version: string, platform: string, sha256: string): Download {
  return {
    part,
    url: `https://github.com/xpack-dev-tools/${name}-xpack/releases/download/v${version}`,
    file: `xpack-${name}-${version}-${platform}.${platform.startsWith("win32") ? "zip" : "tar.gz"}`,
    sha256,
  };
}

/** None if xPack has no build for the system. Windows on ARM runs the x64 one. */
export function downloadsFor(system: string = process.platform, processor: string = process.arch): Download[] {
  const platform = system === "win32" ? "win32-x64" : `${system}-${processor}`;
  if (!GCC.sums[platform]) return [];
  const gcc = download("gcc", "arm-none-eabi-gcc", GCC.version, platform, GCC.sums[platform]);
  if (system !== "win32") return [gcc];
  return [gcc, download("make", "windows-build-tools", WINDOWS_TOOLS.version, platform, WINDOWS_TOOLS.sum)];
}
