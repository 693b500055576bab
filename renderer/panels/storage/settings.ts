import { useEffect, useState } from "react";
import type { PeripheralSettings } from "../../../main/api/peripherals";
import { call, useEvent } from "../../frame";

export function usePeripheralSettings(): PeripheralSettings {
  const [settings, setSettings] = useState<PeripheralSettings>({ persist: false, serialPort: null });
  useEffect(() => void call("peripherals.settings", {}).then(setSettings), []);
  useEvent("peripherals.settings", setSettings);
  return settings;
}
