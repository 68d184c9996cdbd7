/** The argument does not apply. The message says why, as a clause that a report can print. */
export class Unsupported extends Error {}
