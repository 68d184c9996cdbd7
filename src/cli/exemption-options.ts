import { type Command, InvalidArgumentError } from "commander";

function collect(text: string, earlier: readonly string[] = []): string[] {
  const places = text.split(",").map((place) => place.trim());
  if (places.includes("")) throw new InvalidArgumentError("Give all, or a list with commas.");
  return [...earlier, ...places];
}

/** `places` says what the command takes besides `all`. */
export function addExemptionFlags(command: Command, places: string): Command {
  const where = `all, or ${places} with commas`;
  return command
    .option("--private-stack <where>", `assume that no other thread touches the stack: ${where}`, collect)
    .option("--race-free <where>", `assume that plain accesses are free of data races: ${where}`, collect)
    .option("--order-read-only", "order loads from read-only sections, constant pools and the GOT like any other");
}
