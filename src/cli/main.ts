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

/** By use, in the order of `--help`. Only the command that is called gets loaded. */
const COMMANDS: Readonly<Record<string, Readonly<Record<string, () => Promise<CommandModule>>>>> = {
  "Make a shim:": {
    shim: () => import("./commands/shim.ts"),
    build: () => import("./commands/build.ts"),
    trace: () => import("./commands/trace.ts"),
    verify: () => import("./commands/verify.ts"),
    fabric: () => import("./commands/fabric.ts"),
  },
  "Compare fences and models:": {
    compare: () => import("./commands/compare.ts"),
    models: () => import("./commands/models.ts"),
    show: () => import("./commands/show.ts"),
    derive: () => import("./commands/derive.ts"),
    gallery: () => import("./commands/gallery.ts"),
  },
  "Embed in a translator (with shim --emit c, c-placer or llvm):": {
    fence: () => import("./commands/fence.ts"),
    survey: () => import("./commands/survey.ts"),
    calibrate: () => import("./commands/calibrate.ts"),
  },
  "Judge tests and histories:": {
    run: () => import("./commands/run.ts"),
    translate: () => import("./commands/translate.ts"),
    history: () => import("./commands/history.ts"),
  },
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
    .description("Run code written for one memory model (upstream, the guest) on another (downstream, the host).")
    .version(manifest.version)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText(
      "after",
      "\nStart with: armor shim sc tso\nExit status: 0 success, 1 a negative finding, 2 bad usage or input.",
    )
    .configureOutput({ outputError: (text) => warn(text.replace(/^error: /, "").trimEnd()) })
    .showHelpAfterError("(add --help for usage)")
    .exitOverride();
  const all = Object.entries(COMMANDS).flatMap(([group, commands]) =>
    Object.entries(commands).map(([name, load]) => ({ group, name, load })),
  );
  const called = all.filter(({ name }) => name === args[0]);
  for (const { group, name, load } of called.length > 0 ? called : all) {
    (await load()).define(program.command(name).helpGroup(group));
  }
  program.commandsGroup("Help:").helpCommand(true);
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
