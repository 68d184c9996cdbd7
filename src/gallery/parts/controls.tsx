import type { ComponentChildren, VNode } from "preact";
import { groupBy } from "../../emit/diagram-plan.ts";
import { profileNames } from "../../synth/costs.ts";
import { POLICIES } from "../../synth/shim.ts";
import type { Navigation } from "../navigation.ts";
import { type Entry, GROUP_TITLES, GROUPS, type Group } from "../shelf.ts";

interface ChoiceProps<Value> {
  readonly label: string;
  /** Nothing where a link names what is not on offer. */
  readonly value: Value | undefined;
  onChange(value: Value): void;
}

function Menu<Value extends string>(props: ChoiceProps<Value> & { children: ComponentChildren }): VNode {
  return (
    <label class="field">
      <span>{props.label}</span>
      <select
        aria-label={props.label}
        value={props.value ?? ""}
        onChange={({ currentTarget }) => props.onChange(currentTarget.value as Value)}
      >
        {props.value === undefined && (
          <option value="" disabled>
            Choose…
          </option>
        )}
        {props.children}
      </select>
    </label>
  );
}

export function Select<Value extends string>(props: ChoiceProps<Value> & { options: readonly Value[] }): VNode {
  return (
    <Menu {...props}>
      {props.options.map((option) => (
        <option key={option} value={option}>
          {option}
        </option>
      ))}
    </Menu>
  );
}

export function ModelSelect(props: ChoiceProps<string> & { entries: readonly Entry[] }): VNode {
  return (
    <Menu {...props}>
      {groupBy(props.entries, ({ group }) => group).map((entries) => (
        <optgroup key={entries[0].group} label={GROUP_TITLES[entries[0].group]}>
          {entries.map(({ id, label }) => (
            <option key={id} value={id}>
              {label}
            </option>
          ))}
        </optgroup>
      ))}
    </Menu>
  );
}

function Check({ label, value, onChange, hint }: ChoiceProps<boolean> & { hint?: string }): VNode {
  return (
    <label class="check" title={hint}>
      <input type="checkbox" checked={value} onChange={({ currentTarget }) => onChange(currentTarget.checked)} />
      {label}
    </label>
  );
}

export function GroupChecks({ groups, go }: { groups: readonly Group[]; go: Navigation["go"] }): VNode {
  return (
    <fieldset>
      <legend>Models</legend>
      {GROUPS.map((group) => (
        <Check
          key={group}
          label={GROUP_TITLES[group]}
          value={groups.includes(group)}
          onChange={(on) => go({ groups: GROUPS.filter((each) => (each === group ? on : groups.includes(each))) })}
        />
      ))}
    </fieldset>
  );
}

/** The options of synthesis that every pair has. */
export function ShimControls({ link, go }: Navigation): VNode {
  return (
    <>
      <Select label="Policy" value={link.policy} options={POLICIES} onChange={(policy) => go({ policy })} />
      <Select label="Costs" value={link.costs} options={profileNames()} onChange={(costs) => go({ costs })} />
      <fieldset>
        <legend>Options</legend>
        <Check
          label="Fences only"
          hint="Use no acquire or release accesses"
          value={link.fencesOnly}
          onChange={(fencesOnly) => go({ fencesOnly })}
        />
        <Check
          label="Keep fences"
          hint="Emit each upstream fence in its place"
          value={link.keepFences}
          onChange={(keepFences) => go({ keepFences })}
        />
        <Check
          label="Dependencies kept"
          hint="The translator preserves address, data and control dependencies"
          value={link.dependencies}
          onChange={(dependencies) => go({ dependencies })}
        />
      </fieldset>
    </>
  );
}
