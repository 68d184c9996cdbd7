// One file, so that one worker builds the plugins once.
import { afterAll } from "vitest";
import "./instructions.ts";
import "./machine-code.ts";
import "./running.ts";
import { removePlugins } from "./plugins.ts";

afterAll(removePlugins);
