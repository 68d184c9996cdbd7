import { identifier, plainText } from "../emit/names.ts";
import { render } from "../emit/render.ts";
import { binary, decimal, range, widthFor } from "../emit/verilog/numbers.ts";
import { codesView } from "../emit/verilog/ports.ts";
import { operationViews } from "../emit/view.ts";
import type { Access, Model } from "../model/model.ts";
import template from "./fabric.hbs";
import { type Group, type IssueRules, issueRules } from "./rules.ts";

/** A flip-flop: a fence has passed while accesses of a group were outstanding, and they now hold more back. */
interface Mark {
  readonly group: number;
  readonly holds: readonly Access[];
  readonly setBy: readonly number[];
}

function namesOf(operations: readonly { name: string }[]): string {
  return plainText(operations.map(({ name }) => name).join(", "));
}

function marksOf({ groups }: IssueRules): Mark[] {
  const marks = new Map<string, Mark>();
  for (const [group, { afterFence }] of groups.entries()) {
    for (const [fence, holds] of afterFence.entries()) {
      const key = JSON.stringify([group, holds]);
      if (holds.length > 0) marks.set(key, { group, holds, setBy: [...(marks.get(key)?.setBy ?? []), fence] });
    }
  }
  return [...marks.values()];
}

/** A Verilog module that gives one core a model's ordering, on a fabric that completes requests in any order. */
export function emitFabric(model: Model): string {
  const rules = issueRules(model);
  const { accesses, fences, groups } = rules;
  const marks = marksOf(rules);
  const inOp = codesView(
    operationViews(
      [...accesses, ...fences].map(({ name }, i) => ({ name, type: i < accesses.length ? "access" : "fence" })),
    ),
  );
  const groupWidth = widthFor(groups.length);
  const mask = (has: (group: Group) => boolean): string =>
    `${groups.length}'b${groups
      .toReversed()
      .map((group) => Number(has(group)))
      .join("")}`;

  return render(template, {
    model: plainText(model.name),
    module: `armor_fabric_${identifier(model.name)}`,
    inOp,
    groupWidth,
    groupRange: range(groupWidth),
    groups: groups.map(({ members }, index) => ({ index, members: namesOf(members) })),
    marks: marks.map(({ group, holds, setBy }, index) => ({
      index,
      group,
      holds: namesOf(holds),
      setBy: setBy.map((fence) => inOp.codes[accesses.length + fence].constant),
    })),
    accesses: accesses.map((access, code) => {
      const own = groups.findIndex(({ members }) => members.includes(access));
      const marked = groups.map((_, group) => {
        const held = marks.flatMap((mark, i) =>
          mark.group === group && mark.holds.includes(access) ? `mark_${i}` : [],
        );
        return held.join(" || ") || binary(0, 1);
      });
      return {
        ...inOp.codes[code],
        group: decimal(own, groupWidth),
        recorded: binary(Number(groups[own].atSameAddress.length > 0), 1),
        always: mask(({ always }) => always.includes(access)),
        atSameAddress: mask(({ atSameAddress }) => atSameAddress.includes(access)),
        ifDependent: mask(({ ifDependent }) => ifDependent.includes(access)),
        afterFence: `{${marked.reverse().join(", ")}}`,
      };
    }),
    fences: inOp.codes.slice(accesses.length),
  });
}
