// What a declaration means, by trying every permutation. It shares no code with the search.

function permutations(items, mustPrecede) {
  if (items.length === 0) return [[]];
  return items.flatMap((first) => {
    const rest = items.filter((item) => item !== first);
    if (rest.some((item) => mustPrecede(item, first))) return [];
    return permutations(rest, mustPrecede).map((order) => [first, ...order]);
  });
}

function pairsOf(order) {
  return order.flatMap((a, index) => order.slice(index + 1).map((b) => [a, b]));
}

function acyclic(pairs) {
  const rest = pairs.filter(([a]) => pairs.some(([, b]) => b === a));
  return rest.length === 0 || (rest.length < pairs.length && acyclic(rest));
}

function views(history, model) {
  const locations = [...new Set(history.operations.map((op) => op.location))].filter(Boolean);
  return {
    one: [{ history }],
    "per-processor": history.processors.map((processor) => ({ history, processor })),
    "per-location": locations.map((location) => ({ history, location })),
  }[model.views];
}

function held(view, model) {
  const all = view.history.operations.filter((op) => !view.location || op.location === view.location);
  return all.filter((op) => !model.holds || model.holds(op, view));
}

/** What one order commits the others to, or nothing if it is not legal. */
function commitments(order, view, model, locks) {
  const sources = [];
  const sections = [];
  const holders = new Map();
  const entered = [];
  for (const [index, op] of order.entries()) {
    if (op.read !== undefined && (!view.processor || view.processor === op.processor)) {
      const forwards = (write) => model.forwarding && write.processor === op.processor && write.id < op.id;
      const source = order.findLast(
        (write, at) => write.written !== undefined && write.location === op.location && (at < index || forwards(write)),
      );
      if ((source?.written ?? view.history.initial.get(op.location) ?? "0") !== op.read) return undefined;
      if (source && model.causal) sources.push([source.id, op.id]);
    }
    if (op.lock === undefined || locks === "overlapping") continue;
    if (op.acquire && holders.has(op.lock)) return undefined;
    if (op.release) holders.delete(op.lock);
    else {
      holders.set(op.lock, op);
      for (const earlier of entered) if (earlier.lock === op.lock) sections.push([earlier.id, op.id]);
      entered.push(op);
    }
  }
  const ids = (pairs) => pairs.map(([a, b]) => [a.id, b.id]).sort();
  const agreed = ids(pairsOf(order).filter(([a, b]) => model.agrees?.(a, b, view)));
  const seen = model.causal ? ids(pairsOf(order).filter(([a, b]) => a.location === b.location)) : [];
  return { sources: sources.sort(), sections: sections.sort(), agreed, seen };
}

function compatible(chosen) {
  const all = (key) => chosen.flatMap((one) => one[key]);
  const contradicted = ([write, read]) => all("seen").some(([a, b]) => a === read && b === write);
  return acyclic(all("agreed")) && acyclic(all("sections")) && !all("sources").some(contradicted);
}

export function validByBruteForce(history, model, locks) {
  const options = views(history, model).map((view) => {
    const orders = permutations(held(view, model), (a, b) => model.orders(a, b, view));
    const legal = orders.flatMap((order) => commitments(order, view, model, locks) ?? []);
    return [...new Map(legal.map((one) => [JSON.stringify(one), one])).values()];
  });
  const extend = (chosen) =>
    compatible(chosen) &&
    (chosen.length === options.length || options[chosen.length].some((one) => extend([...chosen, one])));
  return options.every((some) => some.length > 0) && extend([]);
}

export function isWitness(history, model, locks, orders) {
  const chosen = views(history, model).map((view, index) => {
    const order = orders[index];
    const complete =
      String(order.map((op) => op.id).sort()) ===
      String(
        held(view, model)
          .map((op) => op.id)
          .sort(),
      );
    const obeys = pairsOf(order).every(([a, b]) => !model.orders(b, a, view));
    return complete && obeys && commitments(order, view, model, locks);
  });
  return chosen.every(Boolean) && compatible(chosen);
}
