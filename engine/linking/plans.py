"""A case's `forces` set against its structure: the places to check, and every arrangement of the loads."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from guiju.engine.cases.links import COMBINATION, EVERYWHERE, NO_LOAD, Forces, links_in, result_id
from guiju.engine.cases.project import Case
from guiju.engine.checking.model import Rule
from guiju.engine.linking.analysed import EFFECTS, Floats, Load, State, Structure
from guiju.units.messages import GuijuError, Text, did_you_mean
from guiju.units.unit import quoted

MAX_ARRANGEMENTS, MAX_ROWS = 2_000, 1_000_000
# A member is checked at its nodes, and a peak between two of them is missed by the square of their spacing.
_LEAST_ELEMENTS, _SHORT_ELEMENT = 20, 0.01  # the second is a share of the longest member
_GROUPS = {"walls": ("left_wall", "right_wall")}


@dataclass(frozen=True, eq=False)
class Acting:
    """One load in one of its states."""

    load: str
    extreme: str
    state: State

    @property
    def name(self) -> str:
        return f"{self.load} ({self.extreme})" if self.extreme else self.load


@dataclass(frozen=True, eq=False)
class Arrangement:
    """The load that takes each role, and a value for each input of the combination that has several."""

    loads: Mapping[str, Acting]
    choices: Mapping[str, object]


@dataclass(frozen=True, eq=False)
class Place:
    name: str
    stations: NDArray[np.intp]
    is_section: bool

    def case_id(self, case: Case) -> str:
        return result_id(case.id, self.name, is_section=self.is_section)


def refuse(case: Case, text: Text) -> NoReturn:
    lead = Text(f"{case.place}: ", f"{case.place}：") if case.place else Text("")
    raise GuijuError(lead + Text(f"case {case.id}: forces: ", f"工况 {case.id}：forces：") + text)


def require_known(case: Case, name: str, known: Collection[str], what: Text) -> None:
    if name not in known:
        listed = list(known)[:30]
        text = Text(
            f"there is no {what.en} {quoted(name)} (there are: {', '.join(listed) or 'none'})",
            f"没有{what.zh} {quoted(name)}（现有：{'、'.join(listed) or '无'}）",
        )
        refuse(case, text + did_you_mean(name, known))


def analysis_named(case: Case, forces: Forces, known: Collection[str]) -> str:
    if not known:
        refuse(case, Text("the file has no `analyses` to take them from", "文件中没有可供取用内力的 `analyses`"))
    if not forces.analysis and len(known) > 1:
        en, zh = ", ".join(known), "、".join(known)
        refuse(
            case, Text(f"give `analysis`, as there are several: {en}", f"有多个结构分析，请用 `analysis` 指明：{zh}")
        )
    name = forces.analysis or next(iter(known))
    require_known(case, name, known, Text("analysis", "结构分析"))
    return name


def places(case: Case, forces: Forces, structure: Structure) -> list[Place]:
    members, found = np.array(structure.member), []
    for name in forces.at:
        require_known(case, name, structure.sections, Text("section", "截面"))
        station = structure.sections[name]
        # Under a point load there is a station on each side.
        here = (members == members[station]) & np.isclose(structure.along, structure.along[station], 0, 1e-9)
        found.append(Place(name, np.flatnonzero(here), is_section=True))
    groups: dict[str, tuple[str, ...]] = {name: (name,) for name in structure.member}
    groups = (
        {name: parts for name, parts in _GROUPS.items() if set(parts) <= set(groups)}
        | groups
        | {EVERYWHERE: tuple(groups)}
    )
    for name in forces.along:
        require_known(case, name, groups, Text("member", "构件"))
        for member in groups[name]:
            _require_fine(case, member, np.unique(structure.along[members == member]), structure.along.max())
        found.append(Place(name, np.flatnonzero(np.isin(members, groups[name])), is_section=False))
    return found


def _require_fine(case: Case, member: str, nodes: Floats, longest: float) -> None:
    count = len(nodes) - 1
    if count < _LEAST_ELEMENTS and nodes[-1] / count > _SHORT_ELEMENT * longest:
        text = Text(
            f"{member} has only {count} elements, so its worst section could lie between two stations; "
            f"raise the model's `elements` until it has {_LEAST_ELEMENTS}",
            f"{member} 只有 {count} 个单元，最不利截面可能落在两个计算截面之间；"
            f"请增大模型的 `elements`，使其至少有 {_LEAST_ELEMENTS} 个单元",
        )
        refuse(case, text)


def arrangements(case: Case, forces: Forces, structure: Structure, combination: Rule | None) -> list[Arrangement]:
    """Those with the same choices stand together."""
    _check_roles(case, forces, structure, combination)
    absent = Load({"": State({name: np.zeros_like(structure.x) for name in EFFECTS if name != "e"})})
    known = {NO_LOAD: absent, **structure.loads}
    roles: dict[str, list[Acting]] = {}
    for role, names in forces.loads.items():
        for name in names:
            require_known(case, name, known, Text("load", "荷载"))
        roles[role] = [Acting(name, extreme, state) for name in names for extreme, state in known[name].states.items()]
    choices = {
        name: raw
        for name, raw in forces.inputs.items()
        if raw and isinstance(raw, list) and combination and not _takes_list(combination, name)
    }
    count = prod(map(len, (*roles.values(), *choices.values())))
    if count > MAX_ARRANGEMENTS or count * len(structure.x) > MAX_ROWS:
        refuse(
            case,
            Text(
                f"{count:,} arrangements at {len(structure.x):,} stations are too many; a case may have "
                f"{MAX_ARRANGEMENTS:,} arrangements, and {MAX_ROWS:,} at all stations together",
                f"{count:,} 种荷载布置 × {len(structure.x):,} 个截面，数量过多；每个工况最多 "
                f"{MAX_ARRANGEMENTS:,} 种布置，且乘积不超过 {MAX_ROWS:,}",
            ),
        )
    return [
        Arrangement(dict(zip(roles, acting, strict=True)), dict(zip(choices, chosen, strict=True)))
        for chosen in product(*choices.values())
        for acting in product(*roles.values())
    ]


def _takes_list(rule: Rule, name: str) -> bool:
    return name in rule.inputs and rule.inputs[name].type.kind == "list"


def _check_roles(case: Case, forces: Forces, structure: Structure, combination: Rule | None) -> None:
    """No load that is named may go unread, since the check would pass without it."""
    own = {link.path.partition(".")[0] for link in case.links.values()}
    read = own | {link.path.partition(".")[0] for link in links_in(forces.inputs).values()}
    if NO_LOAD in structure.loads:
        text = Text(
            f"`{NO_LOAD}` means no load, so the model's load of that name needs another",
            f"`{NO_LOAD}` 表示无荷载，请为模型中的同名荷载改名",
        )
        refuse(case, text)
    for role in forces.loads:
        if role == COMBINATION or "." in role:
            refuse(case, Text(f"{quoted(role)} cannot name a load's role", f"{quoted(role)} 不能用作荷载的代号"))
        if role not in read:
            text = Text(
                f"no input reads the load {role}; give one a link such as ={role}.N",
                f"没有任何输入引用荷载 {role}；请写出 ={role}.N 之类的引用",
            )
            refuse(case, text)
    if combination and COMBINATION not in own:
        text = Text(
            "no input of the case reads the combination; give one a link such as =combination.N",
            "工况的输入均未引用荷载组合的结果；请写出 =combination.N 之类的引用",
        )
        refuse(case, text)
    if combination and combination.checks:
        text = Text(
            f"{combination.id} has checks, so it cannot serve as a combination",
            f"{combination.id} 含有验算项，不能用作荷载组合",
        )
        refuse(case, text)
    if not structure.superposable and (combination or len(forces.loads) > 1):
        text = Text(
            "on compression-only springs, forces cannot be added or scaled; write the factored loads under the "
            "model's `combinations`, and name those as one role, with no combination rule",
            "仅受压弹簧下内力不可叠加或缩放；请在模型的 `combinations` 中写出乘以系数的荷载，"
            "作为一项荷载引用，且不使用组合规则",
        )
        refuse(case, text)
