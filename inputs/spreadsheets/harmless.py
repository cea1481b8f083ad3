"""Whether words are known to be harmless. No list of dangers is complete, so it is the harmless that must be known.

A clause that touches on the calculation must consist wholly of ordinary words, after any name that it starts with.
Any other must name a thing, such as a building, a firm or a drawing, and hold no number that belongs to nothing.
"""

from __future__ import annotations

import re
from functools import cache

from guiju.inputs.spreadsheets.vocabulary import DATE, HAN, STOREY, SURE_UNIT, word

_LONGEST = 500  # characters in a clause


def _any(chinese: str, english: str) -> str:
    """Of patterns set apart by spaces. The longest Chinese one is tried first, and an English one may be a plural."""
    zh = "|".join(sorted(chinese.split(), key=lambda each: -len(re.sub(r"\[.*?\]", ".", each))))
    en = word(f"(?:{'|'.join(english.split())})(?:e?s)?")
    return f"(?:{zh}|(?i:{en}))"


# What a table's numbers are.
SUBJECT = _any(
    "轴向?力 [压剪内]力 弯矩 荷载 [恒活]载 自重 数[值据字] 表[列中内] 结果 尺寸 截面 断面 [高厚宽长]度 强度 等级 "
    r"标号 砂浆 偏心 (?<![A-Za-z])[NMV]\s?[为是值]",
    "load loading force moment value figure number result reaction weight size dimension height thickness width "
    "depth length strength grade class mortar these tabulated lasten kräfte charge effort carga valor carichi "
    r"[NMV]\sis factor factoring action decimal",
)
# What would alter them, even where they are not named.
CHANGE = _any(
    "扣[除去减掉] 减[去半小少] 折[半减算] 打.折 [加翻]倍 增[量大建] 附加 叠加 放大 另[有算] 换算 数量级 "
    "[一二两三四五六七八九]成 分之 削弱 (?:抹灰|粉刷)层?厚 [管开凹线]槽 开洞 空心 [含括].{0,6}(?:抹灰|粉刷|饰面) "
    "受拉 拉力 ^拉$ 上?拔力 悬臂 自由 无侧向 无支[承撑] 硬化 新砌 冬[期季]施工 正负号 符号[同按与规约] "
    "[仅只][计含算] 短边方向 长边方向 半结构 半模型 单位荷载 容许应力 英制 作废 有误 [偏低][小低一] 暂[定估按]",
    r"doubled? twice halved? tripled? tenth third\sof quarter\sof times deduct\w* subtract\w* add plus minus extra "
    r"additional increase increment\w* reduc\w+ uplift pull\w* tension tensile percent loss chase plaster render "
    r"cantilever\w* unrestrained unbraced free(?!.?stand) imperial superseded obsolete wrong provisional hollow "
    r"signs sign\sconvention unit\sload per\s(?:pier|column|wall|stor\w+|floor|level|bay) allowable\sstress "
    r"gravity\sonly no\scombination positiv[ao]? negativ[ao]? zug traction KFI",
)
TOPIC = rf"{SUBJECT}|{CHANGE}|(?:^|\s)\+ ?[0-9]+(?:$|[^0-9.])|[0-9] ?%.{{0,9}}(?:[A-Za-z]{{3}}|[{HAN}])"

# The things that a title or a note may be about.
SITE = _any(
    "工程 项目 小区 花园 广场 中心 大厦 公寓 住宅 宿舍 学校 [大中小]学 公司 集团 车间 仓库 厂房? 单元 "
    "[楼院馆站园苑城村镇县市路街桥期栋]",
    "project building house housing school college hospital church hall office warehouse factory mill farm barn "
    "works estate centre center court tower block wing annexe? extension street road lane avenue yard park bridge "
    "station ltd llp inc partner associate engineer consultant association phase residence apartment hotel library",
)
PAPER = _any(
    "一览表 汇总 [验计核]算[书表]? 复核 校[核对] 审[核定] 设计 施工图? 图[纸号]? [结建]施 报告 规[范程] 标准 鉴定 "
    "检测 勘察 资料 清单 台账 记录 版本? 阶段 日期 电话 编[号制] 参考 说明 模型 附[表录件] 页码 时间 面积 烈度 年限 "
    "[表页章条]",
    "schedule table list register inventory summary report calculation calc check checked design drawing dwg sheet "
    "page rev revision revised version issue issued draft preliminary final information job ref reference date "
    "client tel fax phone email copyright note clause code appendix survey surveyed model analysis assessment "
    "refurbishment prepared approved reviewed verified specification contractor construction example template "
    r"export exported no\. nr stage printed data inspection status title heading cover",
)
MEMBER = _any(
    "[柱墙墩梁板拱垛涵] 涵洞 构件 基础 垫块 过梁 圈梁",
    "pier column wall post beam slab arch culvert member element lintel padstone footing foundation pile frame",
)
_PLACE = _any(
    "轴线? 标高 层高 [层区段跨室厅房间侧角] 屋[面顶] 楼梯 走廊 单元格 入口 门窗? 现场 结构 砌体 砖 混凝土 外观",
    "floor storey story level roof basement grid gridline zone bay span room stair core site elevation unit area "
    "structure structural masonry brick brickwork blockwork concrete geometry material plot cell",
)
_THING = f"{_PLACE}|{SITE}|{PAPER}|{MEMBER}"
# Words that change no number, in whatever order. One that could, such as "per", "gross" or 不, must stay out.
_ORDINARY = _any(
    "基本 组合 承载能?力 极限 状态 最[大小] 最不利 控制 效应 作用 受压 受力 抗[压震剪弯] 轴心 偏心距? 高厚比 稳定 "
    "局部 正截面 参数 信息 输入 原始 材料 几何 单位 位置 名称 类[型别] 种类 情况 统计 明细 列表 砖混 无筋 烧结 普通 "
    "混合 砌筑 独立 矩形 承重 加固 改造 既有 原有 现[状有行] 实测 测量 实际 提供 整理 采用 满足 符合 要求 合格 通过 "
    "结论 安全 全部 所有 以[上下] 上[述部] 包[括含] 考虑 计入 分项系数 施工质量 质量 注明 除 另 有关 相关 详见 依据 "
    "根据 确定 取[值用自] 来[自源] 软件 程序 电算 手算 备注 示意 一致 相同 进行 如下 其[中余他] 分别 对应 保留 小数 "
    "取整 四舍五入 为准 位于 形式 保证 饱满 确认 核[实对] 更新 修改 调整后 较[大小] 请 须 应 可 准确 真实 有效 "
    "[红蓝黄绿]色 标[出注示记] 人工 配筋 截至 加粗 字体 录入 填写 收集 调查 查勘 复测 回弹法? 试验 推定值? 评定 "
    "分析 比较 对比 评估 结合 参照 执行 规定 现行 国家 甲方 业主 建设 委托 竣工 最[新终] 初步 正式 仅对 负责 无误 "
    "专业 建筑 提资 经 其 此 等 并 将 所 列 出 给 得 定 算 "
    "[的值为是均各本该及与和或在按取已含以见注项号级顶底部内外边中东西南北主附某共第用时者同处表总正负压拉]",
    r"the a an of for at on in to by as and or with from as\sper is was were are be been has have all each this that "
    "it above below shown given listed noted stated unless otherwise uno see refer taken used based according "
    "accordance factored ultimate uls limit state combination combined case max maximum min minimum worst governing "
    "critical envelope axial vertical bending shear compression compressive capacity resistance bearing loadbearing "
    "effective eccentricity slenderness section cross input output data parameter property properties type mark "
    "location base top bottom head foot ground first second internal external north south east west corner existing "
    "new proposed typical main unreinforced clay measured built include included including inclusive self partial "
    "safety factor rounded adequate satisfactory ok pass conclusion remark positive negative si metric takedown "
    r"rundown copy confirm confirmed verify must shall should before\s\w+ing prior\sto updated changed highlighted "
    "agreed work red blue green yellow bold italic entered obtained derived determined calculated computed recorded "
    "tested test laboratory lab latest current original relevant applied applicable other any also which where we "
    "our its will can may use read conjunction check review comparison overview detail heaviest highest largest "
    "after meeting assumed smallest full near etabs sap midas pkpm yjk satwe staad robot tekla excel",
)
# Whole phrases, whose words would not be harmless in another order.
_STOCK = (
    r"(?i)(?:do )?not (?:to )?scale|(?:仅|只)?供.{0,8}(?:参考|使用)|loading bay"
    r"|for (?:information|reference|review) only|安全等级\W?为?[二三]级|(?:consequence )?class CC[12]|年产[0-9.]+万?\S"
    r"|[0-9.]{1,9} ?(?:(?-i:g)|m²|k(?:N/m(?:2|²|\^2)|Pa)|psf)(?![a-z])"
    r"|1\.[1-9][0-9]? ?[*×]?[A-Z恒][a-z载]?(?: ?\+ ?[0-9.]+ ?[*×]?[A-Z活风雪][a-z载]?)+"  # a factored combination
    r"|(?:楼面|屋面)?[恒活风雪]荷?载(?:标准值)?[取为:： ]*(?=[0-9.]+ ?k(?:N/m[2²^]|Pa))"
)
_PROPER = (
    r"(?:[0-9]+ )?(?:[A-Z][a-z']+ ){1,3}"
    r"(?:Street|Approach|Way|Drive|Place|Square|Close|Road|Lane|Avenue|Farm|Yard|House|School|Court|Park|Bridge)\b"
)
# Where something is from, or who made it.
_SOURCE = (
    rf"(?:[取来引摘]自|来源于?|根据|依据|[参详]?见|(?i:{word('from|see|refer to|(?:supplied |provided )?by')}))"
    rf"(?!.*(?:[仅只未不]|{word('only|not|no')})).*"
    r"|由.{1,20}(?:提供|整理|编制|填写|录入|导出|得[到出]|确定|复核|计算)"
)
# Numbers that only identify: of a date, a note, a code, a drawing, a member, an address or a program.
_CODE = (
    rf"{DATE}|[0-9]{{1,2}}:[0-9]{{2}}|(?<![0-9.])(?:19|20)[0-9]{{2}}(?![0-9])年?"
    r"|^\W*(?:注|(?i:note))?\W*[0-9]+(?:[.、):](?![0-9])| (?=[A-Z])|$)"
    r"|《[^》]*》|(?<![A-Za-z])(?:GB|JG[JT]|JT[GJ]|EN|BS|ACI|TMS|AS)(?:/T)? ?[A-Z]?[0-9][-0-9.:]*"
    r"|(?<![A-Za-z])(?:[A-Z]{1,6}|[a-z])[-_]?[0-9][-+/0-9.A-Z]*|(?<![0-9.])[0-9]+(?:-[0-9A-Z]+)+|[0-9]{5,}"
    r"|[0-9.一二三四五六七八九十]+ ?(?:[#号期根个年月度页条节类]|kV|st|nd|rd|th)|\b[0-9][A-Z]{2}$"
    r"|(?:YJK|PKPM|SATWE|ETABS|MIDAS) ?[0-9.]+"
)
# A number belongs to the thing that it is next to, as in "Sheet 3 of 12" and "240 mm wall".
_NUMBER = r"[-+±]?[0-9](?:[-0-9.*x~/&]| [0-9]| of | to | and )* ?(?:[cm]?m(?![a-z]))?"
_NUMBERED = rf"(?:(?<=§)[ .:#-]*{_NUMBER})|{_NUMBER}(?=[ 厚一二三四五六七八九十-]*(?:独立|(?i:thick )|[A-Z][a-z]+ )?§)"


def without_names(text: str) -> str:
    """Without the names and stock phrases whose words would otherwise alarm, as those of Half Moon Street do."""
    text = re.sub(_PROPER, lambda found: found[0] if re.search(SUBJECT, found[0]) else "Street", text)
    return re.sub(_STOCK, " 说明 ", text)


def is_named(text: str) -> bool:
    """Whether it is at least about something known, or is a bare name. A sentence in another language is neither."""
    if re.search(f"{_THING}|{SUBJECT}", text):
        return True
    rest = re.sub(f"{_CODE}|{_ORDINARY}", "", re.sub(SURE_UNIT, "", text[:_LONGEST]))
    parts = re.findall(r"[^\W\d_]+", rest)
    is_name = len(parts) < 2 or all(each[0].isupper() or len(each) < 4 for each in parts)
    return is_name and not re.search(f"[{HAN}]{{5}}", rest)


def is_harmless(clause: str, *, is_topical: bool, is_carried: bool) -> bool:
    """`clause` is without what has been understood. In a cell that `is_carried` along, any number may be a label."""
    if len(clause) > _LONGEST:
        return is_carried and not (is_topical or re.search(TOPIC, clause))
    clause = re.sub(_CODE, " ", re.sub(STOREY, "层", clause))
    if re.search(CHANGE, clause):
        return False
    is_topical = is_topical or bool(re.search(TOPIC, clause))
    if is_carried and not is_topical:
        return True
    marked = re.sub(_NUMBERED, "", re.sub(f"({SUBJECT})|{_THING}", lambda found: "¶" if found[1] else "§", clause))
    # Beside a thing's name only what looks like a factor is suspect, and a number by itself is the caller's affair.
    suspect = r"[0-9]\.[0-9]+(?! ?[cm]?m|[0-9])|%" if "§" in marked and not is_topical else "[0-9]"
    if re.search(suspect, marked) and (is_topical or re.search(r"[^\W\d]", marked)):
        return False
    if not is_topical:
        return True
    # A name may come before what it names, and a source may be called anything.
    start = re.split(f"{SUBJECT}|¶", clause)[0]
    named = max((found.end() for found in re.finditer(_THING, start)), default=0)
    return _is_ordinary(re.sub(_SOURCE, "", clause[named:]))


def _is_ordinary(text: str) -> bool:
    """Chinese has no spaces, so at each place the longest known word is taken. A lone letter is a symbol."""
    at = 0
    while at < len(text):
        ends = [found.end() for known in _known() if (found := known.match(text, at))]
        if not ends:
            return False
        at = max(ends)
    return True


@cache
def _known() -> list[re.Pattern[str]]:
    filler = rf"[\W\d_]+|{word('[A-Za-zα-ω]|[cm]m')}"
    return [re.compile(each) for each in (SUBJECT, SITE, PAPER, MEMBER, _PLACE, _ORDINARY, filler)]
