import fc from "fast-check";

/** A file with a few bytes overwritten, and perhaps cut short. */
export function damagedBytes(original: Uint8Array, from = 0, to = original.length): fc.Arbitrary<Uint8Array> {
  const edit = fc.tuple(
    fc.noBias(fc.integer({ min: from, max: to - 1 })),
    fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(255)),
  );
  const length = fc.oneof(
    { arbitrary: fc.constant(original.length), weight: 9 },
    { arbitrary: fc.nat(original.length), weight: 1 },
  );
  return fc.tuple(fc.array(edit, { minLength: 1, maxLength: 6 }), length).map(([edits, kept]) => {
    const bytes = original.slice();
    for (const [at, value] of edits) bytes[at] = value;
    return bytes.subarray(0, kept);
  });
}

/** A text with a few of its words dropped, moved about or replaced by awkward ones. */
export function damagedText(original: string): fc.Arbitrary<string> {
  const words = original.match(/[\w.$]+|\s+|./g) ?? [];
  const awkward = fc.constantFrom(
    "",
    "0",
    "-1",
    "0xffffffff",
    "0x7fffffffffffffff",
    "/*",
    '"',
    "；",
    "\0",
    "constructor",
    "09",
  );
  const edit = fc.tuple(fc.noBias(fc.nat(words.length - 1)), fc.oneof(awkward, fc.noBias(fc.constantFrom(...words))));
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) => Object.assign([...words], Object.fromEntries(edits)).join(""));
}
