import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";

const FEEDBACK_MILLISECONDS = 2000;

export function CopyButton({ label, text }: { label: string; text: () => string }): VNode {
  const [feedback, setFeedback] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setFeedback(undefined), FEEDBACK_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [feedback]);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text());
      setFeedback("Copied");
    } catch {
      setFeedback("The browser refused");
    }
  };
  return (
    <button type="button" class="copy" aria-live="polite" onClick={copy}>
      {feedback ?? label}
    </button>
  );
}

export function SaveButton({ file, text }: { file: string; text: string }): VNode {
  const save = (): void => {
    const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: file }).click();
    setTimeout(() => URL.revokeObjectURL(href), FEEDBACK_MILLISECONDS);
  };
  return (
    <button type="button" title={`Save as ${file}`} onClick={save}>
      Save
    </button>
  );
}
