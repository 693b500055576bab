/** The note of the buzzer's own oscillator, and the highest that is played. */
const OWN_HZ = 2300;
const HIGHEST_HZ = 12_000;
const VOLUME = 0.04;
/** Fading over this many seconds keeps the speaker from clicking. */
const FADE_S = 0.004;

/** After this much silence the audio thread is let go, since it works on even when nothing is heard. */
const REST_MS = 2000;

let resting: ReturnType<typeof setTimeout> | undefined;
let voice: { context: AudioContext; oscillator: OscillatorNode; gain: GainNode } | undefined;

/** Plays a note until told otherwise: `null` is the buzzer's own, and `undefined` is silence. */
export function sound(hz: number | null | undefined): void {
  if (hz === undefined && !voice) return;
  voice ??= createVoice();
  const { context, oscillator, gain } = voice;
  const { currentTime } = context;
  clearTimeout(resting);
  if (hz === undefined) resting = setTimeout(() => context.suspend(), REST_MS);
  else void context.resume();
  // Faster than that, the buzzer sees only the average.
  if (hz !== undefined) oscillator.frequency.setValueAtTime(hz === null || hz > HIGHEST_HZ ? OWN_HZ : hz, currentTime);
  gain.gain.setTargetAtTime(hz === undefined ? 0 : VOLUME, currentTime, FADE_S);
}

function createVoice(): NonNullable<typeof voice> {
  const context = new AudioContext();
  const oscillator = new OscillatorNode(context, { type: "square" });
  const gain = new GainNode(context, { gain: 0 });
  oscillator.connect(gain).connect(context.destination);
  oscillator.start();
  return { context, oscillator, gain };
}
