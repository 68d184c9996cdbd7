import { spoken } from "./subject.ts";
import type { DistinguishingTest } from "./tell-apart.ts";

/** A sentence, and the lines of the test that it speaks of. */
export function describeTest({ shape, forbiddenBy, allowedBy, threads, finals }: DistinguishingTest): {
  caption: string;
  lines: string[];
} {
  const text = threads.join();
  const words = [
    ...(text.includes("THIS") ? ["THIS stands for either"] : []),
    ...(text.includes("fence;") ? ["`fence` is a full fence"] : []),
    "variables start at 0",
  ];
  return {
    caption: `The test ${shape} tells them apart. ${spoken(forbiddenBy)} forbids these values, and ${spoken(allowedBy)} allows them:`,
    lines: [
      ...threads.map((thread, at) => `P${at}: ${thread}`),
      ...(finals.length > 0 ? [`at the end: ${finals.join(", ")}`] : []),
      `(${words.join("; ")})`,
    ],
  };
}
