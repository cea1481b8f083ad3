// The rule editor: a file's text, beside its faults, its preview and its examples.

import { codeBox } from "./codebox.js";
import { dialog, empty, fill, h, problem, select, typeset } from "./dom.js";
import { finding, proof } from "./proof.js";
import { ask, live } from "./server.js";
import { link, lookAgain, recall, remember, session, t } from "./session.js";

const TYPING_PAUSE = 300;

// Unsaved work by file, as { text, base, version }: the text, and the text and version that it was made from.
let unsaved = null;
const drafts = () => (unsaved ??= recall("drafts", {}));

function keep(file, draft) {
  if (draft && (draft.text !== draft.base || !draft.version)) drafts()[file] = draft;
  else delete drafts()[file];
  remember("drafts", drafts());
}

addEventListener("beforeunload", (event) => session.catalogue && Object.keys(drafts()).length && event.preventDefault());

const COMPANION = /\.examples$/i;

function starter(file) {
  if (COMPANION.test(file)) {
    const beside = session.catalogue.rules.filter((rule) => rule.file === file.replace(COMPANION, ".rule"));
    return (beside.length ? beside : [{ id: "own.check" }]).map(({ id }) => `examples ${id}\nend\n`).join("\n");
  }
  const stem = file.split("/").at(-1).replace(/\.rule$/i, "");
  let id = `own.${/^[a-z]\w*$/i.test(stem) ? stem : "check"}`;
  while (session.catalogue.rules.some((rule) => rule.id === id)) id += "_2";
  return `# ${t("A sample to change into your own rule.", "示例，请改写为自己的规则。")}

rule ${id} "Bar in tension" zh "受拉钢筋"
  cite "Document" "Clause"
  basis unconfirmed "A sample" zh "示例"

  input N [kN] >= 0    "Tension" zh "拉力"
  input A [mm^2] > 0   "Area" zh "截面面积"
  input f [MPa] > 0    "Strength" zh "强度"

  let N_u [kN] = f * A      "Capacity" zh "承载力"
  check strength: N <= N_u  "Tension" zh "受拉承载力"

  example "Half used" zh "利用一半" source "300 x 200 N"
    given N = 30 [kN], A = 200 [mm^2], f = 300 [MPa]
    expect N_u = 60.0 [kN], verdict = pass
end
`;
}

function newFile() {
  const name = h("input", { id: "new-name", required: true, placeholder: t("beam.rule, firm/beam.rule or beam.examples", "beam.rule、firm/beam.rule 或 beam.examples") });
  const status = h(".status");
  async function create(event) {
    event.preventDefault();
    try {
      const typed = name.value.trim();
      const { file, version } = await ask("open_file", { file: COMPANION.test(typed) ? typed : `${typed.replace(/\.rule$/i, "")}.rule` });
      if (!version && !drafts()[file]) keep(file, { text: starter(file), base: "", version });
      box.close();
      location.hash = link("edit", file);
    } catch (error) {
      fill(status, problem(error));
    }
  }
  const box = dialog(t("New rule file", "新建规则文件"), h("form", { onsubmit: create },
    h("label", t("Name, within the workbench's folder", "文件名（位于工作文件夹内）"), name),
    h(".foot", status, h("button", { type: "button", onclick: () => box.close() }, t("Cancel", "取消")), h("button.primary", t("Create", "新建"))),
  ));
}

const fileNames = (open) => [...new Set([...session.catalogue.files, ...Object.keys(drafts()), open])].filter(Boolean).sort();
const newButton = (spec) => h(spec, { id: "new-file", onclick: newFile }, t("New file", "新建文件"));

function chooser() {
  const element = h("section.pane");
  const card = (file) => h("a.card", { href: link("edit", file) }, h("b", file), h("span",
    drafts()[file] ? t("not saved", "未保存") : session.catalogue.rules.filter((rule) => rule.file === file).map((rule) => rule.title).join(t("; ", "；")),
  ));
  const draw = () => fill(element, empty(
    t("Rule files in this folder", "工作文件夹中的规则文件"),
    h("p", t("Built-in rules are not edited: a rule of yours can use one, or override one of its steps.", "内置规则不可直接修改；自编规则可以引用它，或用 override 替代其中某一步。")),
    newButton("button.primary"),
    h(".cards", fileNames().map(card)),
  ));
  draw();
  return { element, rulesChanged: draw };
}

function mergeNotice({ version, clashes }) {
  if (!version) return t("Not saved: the file has been deleted or moved. Save again to create it.", "尚未保存：该文件已被删除或移走。再次保存将重新创建。");
  const start = t("Not saved: someone else changed this file. ", "尚未保存：此文件已被其他人或程序修改。");
  return start + (clashes
    ? t("Where both changed the same lines, both versions stand between <<<<<<< and >>>>>>>. Settle those, then save again.", "双方改动了相同的行，两个版本都保留在 <<<<<<< 与 >>>>>>> 之间，请取舍后再次保存。")
    : t("Their changes are now joined with yours. Look them over, then save again.", "对方的改动已与你的改动合并，请检查后再次保存。"));
}

function editor(file, draft, element) {
  let answer = null;
  let tab = recall("editor tab", "preview");
  let mutate = false;
  let saving = false;
  const [state, notice, faults] = [h("span.grow.muted.cut", { id: "state", role: "status" }), h(".notice", { role: "alert" }), h(".faults", { id: "faults" })];
  const [tabs, result] = [h(".tools"), h(".flow", { id: "result" })];
  const pane = h("section.pane", tabs, result);
  const about = () => ({ file, text: draft.text, caret: box.caret() });
  const ruleAtCaret = () => (answer.rules.findLast(({ start }) => start <= box.caret()) ?? answer.rules[0])?.id ?? "";
  const box = codeBox({
    text: draft.text,
    label: file,
    changed: (text) => (update({ text }), (mutate = false), inspect()),
    moved: () => answer && !pane.ariaBusy && ruleAtCaret() !== answer.rule && ((mutate = false), inspect(0)),
    offers: (text, caret) => ask("offers", { file, text, caret }),
  });
  const guarded = (work) => () => work().catch((error) => fill(notice, problem(error)));

  function update(change) {
    draft = { ...draft, ...change };
    keep(file, draft);
    undo.disabled = !drafts()[file];
    fill(state, drafts()[file] ? t("● Not saved", "● 未保存") : t("Saved", "已保存"));
  }

  const save = guarded(async () => {
    if (saving) return;
    saving = true;
    const sent = draft;
    const { saved, version, ...merged } = await ask("save", { file, ...sent }).finally(() => (saving = false));
    if (saved) {
      // Whatever was typed meanwhile, here or after leaving and coming back, is still unsaved.
      update({ text: drafts()[file]?.text ?? draft.text, base: sent.text, version });
      fill(notice);
      lookAgain();
    } else if (draft.text === sent.text && element.isConnected) {
      update({ text: merged.text, base: merged.base, version });
      box.put(merged.text);
      fill(notice, h("p", mergeNotice({ version, ...merged })));
    } else fill(notice, h("p", t("Not saved: the file has changed. Save again to join both edits.", "尚未保存：文件已有改动。再次保存即可合并双方的修改。")));
  });

  const tidy = guarded(async () => {
    const sent = draft.text;
    const { text } = await ask("tidy", about());
    if (draft.text === sent) box.put(text);
  });

  /** Takes the file as it is on disk, unless the text here has changed meanwhile. */
  async function load() {
    const before = draft;
    const { text, version } = await ask("open_file", { file });
    if (draft !== before || !element.isConnected) return;
    if (!version) return update({ version }); // the file is gone, so this text is all that is left of it
    update({ text, base: text, version });
    box.put(text);
    fill(notice);
  }

  const undo = h("button", { id: "discard", onclick: guarded(async () => {
    if (!confirm(t("Discard the changes that are not saved?", "放弃尚未保存的修改？"))) return;
    if (draft.version) await load();
    if (draft.version) return;
    keep(file, null);
    location.hash = link("edit");
  }) }, t("Discard", "放弃修改"));

  function drawResult() {
    const failed = answer.examples?.filter(({ misses }) => misses.length).length;
    const count = answer.examples && h(`span.tag.${failed ? "fail" : answer.examples.length ? "pass" : "undetermined"}`, `${answer.examples.length - failed}/${answer.examples.length}`);
    const button = (name, ...words) =>
      h("button", { id: `tab-${name}`, "aria-pressed": String(tab === name), onclick: () => (remember("editor tab", (tab = name)), drawResult()) }, words);
    const jump = (event) => box.goTo({ start: answer.rules.find(({ id }) => id === event.target.value).start });
    fill(tabs,
      h(".switch", button("preview", t("Preview", "预览")), button("examples", t("Examples", "算例"), count)),
      answer.rules.length > 1
        ? select(answer.rules.map(({ id }) => [id, id]), answer.rule, { class: "grow", "aria-label": t("Rule", "规则"), onchange: jump })
        : h("code.grow.cut", answer.rule),
    );
    const top = result.scrollTop;
    const waiting = answer.problems.length ? t("Mend the errors to see this.", "改正错误后即可显示。") : t("There is no rule here yet.", "文件中还没有规则。");
    const shown = tab === "preview" ? answer.html && typeset(answer.html) : answer.examples && proof(answer, box.goTo, () => ((mutate = true), inspect(0)));
    fill(result, shown || (answer.fault ? problem(answer.fault) : h(".empty", h("p", waiting)))).scrollTop = top;
  }

  const busy = (on) => (pane.ariaBusy = faults.ariaBusy = on ? "true" : null);
  const inspect = live({
    pause: TYPING_PAUSE,
    question: () => ask("inspect", { ...about(), mutate }),
    stale: () => busy(true),
    show(found) {
      busy(false);
      box.mark((answer = found).problems);
      const listed = found.problems.map((each) => finding(each.code ? "fail" : "undetermined", each, () => box.goTo(each), h("code", each.code)));
      fill(faults, listed.length ? listed : h("p.muted", t("No errors in this file. Ctrl+S saves; Ctrl+Space or Alt+/ completes.", "此文件没有错误。Ctrl+S 保存；Alt+/ 或 Ctrl+空格 补全。")));
      drawResult();
    },
    fail: (error) => (busy(false), (answer = null), fill(tabs), fill(faults), fill(result, problem(error))),
  });

  const files = select(fileNames(file).map((name) => [name, name]), file, {
    "aria-label": t("File", "文件"),
    onchange: () => (location.hash = link("edit", files.value)),
  });
  const tools = h(".tools", files, newButton("button"), state, undo,
    h("button", { id: "tidy", onclick: tidy }, t("Format", "整理格式")),
    h("button.primary", { id: "save", onclick: save }, t("Save", "保存")),
  );
  fill(element, h("section.pane.writing", tools, notice, box.element, faults), pane);
  update({});
  inspect(0);
  return { save, rulesChanged: () => (drafts()[file] || guarded(load)(), inspect(0)) };
}

export function editView(file) {
  if (!file) return chooser();
  let opened = null;
  const element = h(".split");
  ask("open_file", { file }).then(
    ({ file: name, text, version }) => element.isConnected && (opened = editor(name, drafts()[name] ?? { text, base: text, version }, element)),
    (error) => fill(element, h("section.pane", problem(error))),
  );
  function onKey(event) {
    if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "s") return;
    event.preventDefault();
    opened?.save();
  }
  addEventListener("keydown", onKey);
  return { element, rulesChanged: () => opened?.rulesChanged(), close: () => removeEventListener("keydown", onKey) };
}
