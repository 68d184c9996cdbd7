import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Navigation } from "../navigation.ts";
import { GroupChecks } from "../parts/controls.tsx";
import { Diagram } from "../parts/diagram.tsx";
import { type Group, shelf } from "../shelf.ts";
import { type Member, strengthOrder, strengthOrderDot } from "../strength-order.ts";

const FIRST_GROUPS: readonly Group[] = ["hardware"];

function nameOf({ entry, table }: Member): string {
  return `${entry.label}:${table}`;
}

function referenceTo({ entry, table }: Member): string {
  return `${entry.id}:${table}`;
}

export function OrderView({ link, go, href }: Navigation): VNode {
  const groups = link.groups ?? FIRST_GROUPS;
  const ranks = useMemo(() => strengthOrder(shelf(link.model, groups)), [link.model, groups]);
  return (
    <>
      <p class="lead">
        Each arrow leads from a stronger fence to a weaker one, and fences in one box are equal. Each model's preserved
        program order, <code>ppo</code>, stands among them. The order is that on plain loads and stores, with their
        cumulativity; open cells count as not provided.
      </p>
      <div class="controls">
        <GroupChecks groups={groups} go={go} />
      </div>
      {ranks.length === 0 ? (
        <p class="hint">Choose a group of models.</p>
      ) : (
        <Diagram title="Strength order" dot={strengthOrderDot(ranks)} stem="strength-order" fitsPage />
      )}
      <details class="card">
        <summary>The same order as a list, with links to each comparison</summary>
        <ol class="ranks">
          {ranks.map(({ members, covers }) => (
            <li key={referenceTo(members[0])}>
              <code>{members.map(nameOf).join(" = ")}</code>
              {covers.length > 0 && (
                <p>
                  just above
                  {covers.map((lower) => {
                    const [weaker] = ranks[lower].members;
                    return (
                      <a
                        key={lower}
                        href={href({ view: "compare", a: referenceTo(members[0]), b: referenceTo(weaker) })}
                      >
                        {nameOf(weaker)}
                      </a>
                    );
                  })}
                </p>
              )}
            </li>
          ))}
        </ol>
      </details>
    </>
  );
}
