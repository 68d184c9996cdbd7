import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, expect } from "vitest";
import { ARMOR, mustRun, needTools } from "../support/run.ts";

const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const PATIENCE = 60_000;

/** Polls until a value in the page is as expected. */
export const eventually = (read) => expect.poll(read, { timeout: PATIENCE, interval: 100 });

/**
 * Gives a function that opens the written gallery at a link. All tests share one tab, as starting one is dear. A test
 * fails if the page logs an error, opens a dialog or asks for anything but its own files.
 */
export function useGallery() {
  let session = null;
  const complaints = [];
  const start = async (context) => {
    needTools(context, "chromium");
    const folder = mkdtempSync(join(tmpdir(), "armor gallery-"));
    const address = mustRun(process.execPath, [ARMOR, "gallery", "--out-dir", folder]).trim();
    const executablePath = process.env.PATH.split(delimiter)
      .map((place) => join(place, "chromium"))
      .find(existsSync);
    const browser = await chromium.launch({ executablePath, args: OFFLINE });
    const page = await browser.newPage({ offline: true, permissions: ["clipboard-read", "clipboard-write"] });
    page.setDefaultTimeout(PATIENCE);
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("dialog", (dialog) => complaints.push(`a dialog: ${dialog.message()}`) && dialog.dismiss());
    page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || complaints.push(request.url()));
    return { folder, address, browser, page };
  };
  afterAll(async () => {
    if (!session) return;
    await session.browser.close();
    rmSync(session.folder, { recursive: true });
  });
  return async (context, hash, width = 1280) => {
    session ??= await start(context);
    context.onTestFinished(() => expect(complaints.splice(0)).toEqual([]));
    await session.page.setViewportSize({ width, height: 800 });
    await session.page.goto(session.address + hash);
    return session.page;
  };
}
