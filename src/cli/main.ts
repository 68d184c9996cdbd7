#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { ArmorError, InputError, NegativeFinding } from "../text/errors.ts";
import { causeOf } from "./files.ts";
import { heedInterrupts } from "./interrupts.ts";
import { BAD_INPUT, exitWith, NEGATIVE_FINDING, warn } from "./output.ts";

interface CommandModule {
  define(command: Command): void;
}

/** In the order of `--help`. Only the command that is called gets loaded. */
const COMMANDS: Readonly<Record<string, () => Promise<CommandModule>>> = {
  // tables
  models: () => import("./commands/models.ts"),
  show: () => import("./commands/show.ts"),
  compare: () => import("./commands/compare.ts"),
  // shims
  shim: () => import("./commands/shim.ts"),
  build: () => import("./commands/build.ts"),
  trace: () => import("./commands/trace.ts"),
  fabric: () => import("./commands/fabric.ts"),
  // litmus tests
  run: () => import("./commands/run.ts"),
  translate: () => import("./commands/translate.ts"),
  // verification
  verify: () => import("./commands/verify.ts"),
  // real programs
  fence: () => import("./commands/fence.ts"),
  survey: () => import("./commands/survey.ts"),
  // histories
  history: () => import("./commands/history.ts"),
  // pages
  gallery: () => import("./commands/gallery.ts"),
};

/** No command takes empty text. It mostly comes of a shell variable that is not set. */
function refuseEmpty(args: readonly string[]): void {
  const index = args.findIndex((arg) => /^(--[\w-]+=)?$/.test(arg));
  if (index < 0) return;
  const before = args[index] || args[index - 1];
  throw new InputError(`the argument${before ? ` after ${before}` : ""} is empty`);
}

async function main(args: readonly string[]): Promise<void> {
  refuseEmpty(args);
  const program = new Command("armor")
    .description("Run code written for one memory model on another.")
    .version(manifest.version)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText(
      "after",
      "\nStart with: armor shim sc tso\nExit status: 0 success, 1 a negative finding, 2 bad usage or input.",
    )
    .configureOutput({ outputError: (text) => warn(text.replace(/^error: /, "").trimEnd()) })
    .showHelpAfterError("(add --help for usage)")
    .exitOverride();
  const names = Object.hasOwn(COMMANDS, args[0] ?? "") ? [args[0]] : Object.keys(COMMANDS);
  for (const name of names) (await COMMANDS[name]()).define(program.command(name));
  await program.parseAsync(args, { from: "user" });
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, such as `head`, is no failure.
  if (error.code !== "EPIPE") {
    warn(`<stdout>: cannot write: ${causeOf(error.code ?? error.message)}`);
    exitWith(BAD_INPUT);
  }
  process.exit();
});
// With nowhere to complain, the exit status must still be right.
process.stderr.on("error", () => {});

try {
  await main(process.argv.slice(2));
} catch (error) {
  if (error instanceof CommanderError) exitWith(error.exitCode === 0 ? 0 : BAD_INPUT);
  else {
    warn(error instanceof ArmorError ? error.message : `internal error, please report it: ${error}`);
    if (process.env.ARMOR_DEBUG) console.error(error);
    exitWith(error instanceof NegativeFinding ? NEGATIVE_FINDING : BAD_INPUT);
  }
}
await heedInterrupts();
