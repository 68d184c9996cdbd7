import { join } from "node:path";
import { expect, test } from "vitest";
import { emit } from "../../src/emit/emit.ts";
import { mustRun, needTools, run, scratch } from "../support/run.ts";
import { driverCases } from "./compiled.ts";

const cases = driverCases();
const modules = Object.fromEntries(cases.map(({ shim }, index) => [`shim${index}.rs`, emit(shim, "rust")]));

const MAIN = `
use std::io::Read;
${cases.map((_, index) => `mod shim${index};`).join("\n")}

macro_rules! drive {
    ($module:ident, $codes:expr) => {{
        use $module::{Input, Shim, State};
        assert_eq!(State::from_index(State::COUNT), None);
        let mut shim = Shim::new();
        for code in $codes {
            assert_eq!(State::from_index(shim.state.index()), Some(shim.state));
            let (name, emit) = match Input::ALL.get(code) {
                Some(Input::Flush) => ("flush", shim.flush()),
                Some(input) => (input.name(), shim.step(*input)),
                None if code == Input::ALL.len() => ("resume", shim.resume()),
                None => {
                    shim = Shim::default();
                    continue;
                }
            };
            print!("{}", name);
            for output in emit {
                print!("\\t{}\\t{}\\t{}", output.name(), output.asm(), if output.is_fence() { "fence" } else { "access" });
            }
            println!();
        }
    }};
}

fn main() {
    let mut text = String::new();
    std::io::stdin().read_to_string(&mut text).unwrap();
    let codes = text.split(' ').map(|code| code.parse::<usize>().unwrap());
    match std::env::args().nth(1).unwrap().as_str() {
        ${cases.map((_, index) => `"${index}" => drive!(shim${index}, codes),`).join("\n")}
        _ => unreachable!(),
    }
}
`;

test("generated Rust compiles without a warning, and runs as its shim does", (context) => {
  needTools(context, "rustc");
  const cwd = scratch({ ...modules, "main.rs": MAIN });
  mustRun("rustc", ["--edition=2021", "-Dwarnings", "main.rs"], { cwd });
  for (const [index, { input, expected }] of cases.entries()) {
    expect(mustRun(join(cwd, "main"), [String(index)], { input })).toBe(expected);
  }
});

test("it is clean in a no_std crate, whether public, included or not used", (context) => {
  needTools(context, "rustc");
  const library = `//! A library.
#![no_std]
#![forbid(unsafe_code, missing_docs)]
${cases.map((_, index) => `/// A shim.\npub mod shim${index};\nmod unused${index} { include!("shim${index}.rs"); }`).join("\n")}
`;
  const cwd = scratch({ ...modules, "lib.rs": library });
  expect(run("rustc", ["--crate-type=lib", "--emit=metadata", "lib.rs"], { cwd })).toMatchObject({
    status: 0,
    stderr: "",
  });
});
