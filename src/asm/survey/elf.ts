import { InputError } from "../../text/errors.ts";
import { SURVEYED, TARGETS } from "../target.ts";

/** What the program headers say, which stripping keeps. */
export interface Layout {
  /** The addresses of the functions in the index of `.eh_frame`. */
  readonly unwound: readonly number[];
  /** Ranges of addresses that are mapped read-only, or made so once they are relocated. */
  readonly readOnly: readonly (readonly [number, number])[];
}

/** Up to `length` bytes from an offset of the file. */
type ReadAt = (offset: number, length: number) => Uint8Array;

const HEADER_SIZE = 64;
const PROGRAM_HEADER_SIZE = 56;
const OTHER_MACHINES: Readonly<Record<number, string>> = {
  3: "32-bit x86",
  8: "MIPS",
  20: "32-bit Power",
  22: "IBM Z",
  40: "32-bit Arm",
};
const [LOADED, UNWIND_INDEX, RELRO] = [1, 0x6474e550, 0x6474e552];
const WRITABLE = 2;
/** Version 1, with 32-bit entries relative to the index: the one form that linkers write. */
const INDEX_FORM = 0x3b031b01;
const INDEX_HEADER_SIZE = 12;

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function readHeader(read: ReadAt, file: string): DataView {
  const header = viewOf(read(0, HEADER_SIZE));
  const refuse = (what: string): never => {
    throw new InputError(`not an ${SURVEYED.name} ELF file: ${what}`, { file });
  };
  if (header.byteLength === 0) refuse("it is empty");
  if (header.byteLength < 4 || header.getUint32(0) !== 0x7f454c46) refuse("it does not start as one");
  if (header.byteLength < HEADER_SIZE) refuse("it is cut short");
  const machine = header.getUint16(18, header.getUint8(5) === 1);
  const name = TARGETS.find(({ assembly }) => assembly.machine === machine)?.name ?? OTHER_MACHINES[machine];
  if (machine !== SURVEYED.assembly.machine) refuse(`it is for ${name ?? `machine ${machine}`}`);
  return header;
}

function unwoundFunctions(index: DataView, address: number): number[] {
  if (index.byteLength < INDEX_HEADER_SIZE || index.getUint32(0, true) !== INDEX_FORM) return [];
  const length = Math.min(index.getUint32(8, true), Math.floor((index.byteLength - INDEX_HEADER_SIZE) / 8));
  return Array.from({ length }, (_, i) => address + index.getInt32(INDEX_HEADER_SIZE + 8 * i, true));
}

/** Checks that a file is ELF for the surveyed processor, and reads its program headers. An object file has none. */
export function readLayout(read: ReadAt, file: string): Layout {
  const header = readHeader(read, file);
  const readOnly: [number, number][] = [];
  let unwound: number[] = [];
  if (header.getUint8(4) !== 2) return { unwound, readOnly };
  const segments = viewOf(
    read(Number(header.getBigUint64(32, true)), header.getUint16(56, true) * PROGRAM_HEADER_SIZE),
  );
  for (let at = 0; at + PROGRAM_HEADER_SIZE <= segments.byteLength; at += PROGRAM_HEADER_SIZE) {
    const [type, flags] = [0, 4].map((field) => segments.getUint32(at + field, true));
    const [offset, address, stored, size] = [8, 16, 32, 40].map((field) =>
      Number(segments.getBigUint64(at + field, true)),
    );
    if (type === UNWIND_INDEX) unwound = unwoundFunctions(viewOf(read(offset, stored)), address);
    if (type === RELRO || (type === LOADED && !(flags & WRITABLE))) readOnly.push([address, address + size]);
  }
  return { unwound, readOnly };
}
