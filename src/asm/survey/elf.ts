import { InputError } from "../../text/errors.ts";

/** Up to `length` bytes from an offset of the file. */
type ReadAt = (offset: number, length: number) => Uint8Array;

const HEADER_SIZE = 64;
const PROGRAM_HEADER_SIZE = 56;
const X86_64 = 62;
const MACHINES: Readonly<Record<number, string>> = {
  3: "32-bit x86",
  8: "MIPS",
  20: "32-bit Power",
  21: "Power",
  22: "IBM Z",
  40: "32-bit Arm",
  183: "AArch64",
  243: "RISC-V",
};
const UNWIND_INDEX = 0x6474e550;
/** Version 1, with 32-bit entries relative to the index: the one form that linkers write. */
const INDEX_FORM = 0x3b031b01;
const INDEX_HEADER_SIZE = 12;

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function readHeader(read: ReadAt, file: string): DataView {
  const header = viewOf(read(0, HEADER_SIZE));
  const refuse = (what: string): never => {
    throw new InputError(`not an x86-64 ELF file: ${what}`, { file });
  };
  if (header.byteLength === 0) refuse("it is empty");
  if (header.byteLength < 4 || header.getUint32(0) !== 0x7f454c46) refuse("it does not start as one");
  if (header.byteLength < HEADER_SIZE) refuse("it is cut short");
  const machine = header.getUint16(18, header.getUint8(5) === 1);
  if (machine !== X86_64) refuse(`it is for ${MACHINES[machine] ?? `machine ${machine}`}`);
  return header;
}

/**
 * Checks that a file is x86-64 ELF, and lists the functions that have unwinding tables, from the index of `.eh_frame`.
 * Stripping keeps it. The list is empty where there is no index.
 */
export function unwoundFunctions(read: ReadAt, file: string): number[] {
  const header = readHeader(read, file);
  if (header.getUint8(4) !== 2) return [];
  const segments = viewOf(
    read(Number(header.getBigUint64(32, true)), header.getUint16(56, true) * PROGRAM_HEADER_SIZE),
  );
  for (let at = 0; at + PROGRAM_HEADER_SIZE <= segments.byteLength; at += PROGRAM_HEADER_SIZE) {
    if (segments.getUint32(at, true) !== UNWIND_INDEX) continue;
    const [offset, address, size] = [8, 16, 32].map((field) => Number(segments.getBigUint64(at + field, true)));
    const index = viewOf(read(offset, size));
    if (index.byteLength < INDEX_HEADER_SIZE || index.getUint32(0, true) !== INDEX_FORM) return [];
    const length = Math.min(index.getUint32(8, true), Math.floor((index.byteLength - INDEX_HEADER_SIZE) / 8));
    return Array.from({ length }, (_, i) => address + index.getInt32(INDEX_HEADER_SIZE + 8 * i, true));
  }
  return [];
}
