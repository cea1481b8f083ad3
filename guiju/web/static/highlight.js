// Rule text in colour, with any faults underlined. The server supplies the language's words.

import { h } from "./dom.js";
import { session } from "./session.js";

const TOKEN = /(#.*)|("(?:[^"\\\n]|\\.)*"?|“[^“”"\\\n]*”)|([[【［][^[\]【】［］\n"#]*[\]】］])|([\p{L}_][\p{L}\p{Nd}_.]*)|(\d[\d.]*(?:[eE][-+]?\d+)?|[⁺⁻]?[⁰¹²³⁴-⁹]+)/gu;
const KINDS = ["comment", "text", "unit", "name", "number"];

function kindOf(match) {
  const kind = KINDS[match.slice(1).findIndex(Boolean)];
  if (kind !== "name") return kind;
  return session.start.keywords.includes(match[0]) ? "keyword" : session.start.functions.includes(match[0]) ? "function" : "";
}

/** `marks` are { start, end, code }, by offsets in `text`. Those with no code are warnings. */
export function highlight(text, marks = []) {
  const tokens = [...text.matchAll(TOKEN)].map((m) => ({ start: m.index, end: m.index + m[0].length, kind: kindOf(m) }));
  const edges = [...tokens, ...marks].flatMap(({ start, end }) => [start, end]).filter((at) => at > 0 && at < text.length);
  const cuts = [...new Set([0, ...edges, text.length])].sort((a, b) => a - b);
  const fragment = new DocumentFragment();
  let next = 0;
  cuts.slice(0, -1).forEach((start, index) => {
    while (tokens[next]?.end <= start) next += 1;
    const kind = tokens[next]?.start <= start ? tokens[next].kind : "";
    const mark = marks.find((each) => each.start <= start && start < each.end);
    const piece = text.slice(start, cuts[index + 1]);
    fragment.append(kind || mark ? h(`span.${kind && `is-${kind}`}.${mark ? (mark.code ? "faulty" : "missed") : ""}`, piece) : piece);
  });
  return fragment;
}
