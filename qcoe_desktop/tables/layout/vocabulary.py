"""What labels and headings hint at. Most are hints only, which the numbers must bear out.

Each pattern is for text that `words.folded` has made plain.
"""

import re

from qcoe_desktop.tables.cells.words import Cell, folded


class Phrases:
    """Alternatives that make up a whole label, but for words around them that add nothing."""

    def __init__(self, alternatives: str, fillers: str = "") -> None:
        core, extra = (
            "|".join(filter(None, map(str.strip, re.split("[,\n]", each))))
            for each in (alternatives, fillers or "the")
        )
        self._pattern = re.compile(rf"(?:(?:{extra}) ){{0,3}}(?:{core})(?: (?:{extra})){{0,4}}")

    def __contains__(self, cell: Cell) -> bool:
        return self._pattern.fullmatch(folded(cell)) is not None


_CRITERIA = (
    r"criteri(?:on|a|ons|as|o|os|um)?, criteres?, kriteri(?:um|en|a|er)?, kriter(?:ler)?"
    r", kryteri(?:um|a), attributes?, attribut[eis]?, atribut(?:os?)?, критери[ий]"
    ", 指标, 准则, 属性, 評価基準, 評価項目, 기준"
)
_AROUND = _CRITERIA + r", the, of, for, in, per, de, del, des, du, der, j, i, w, wj, wi, \d+, name"

CRITERIA = Phrases(_CRITERIA, "decision, evaluation, selection, name, of, the")
#: These may as well be what is chosen among.
ASPECTS = Phrases(
    "factors?, features?, aspects?, spec(?:ification)?s?, metrics?, indicators?, parameters?"
    ", characteristics?, propert(?:y|ies), requirements?, objectives?, measures?, merkmale?"
)
ALTERNATIVES = Phrases(
    r"alt\w*, op[tcz]\w*ones?, options?, choices?, candidates?, vendors?, suppliers?, variant\w*"
    ", offers?, bids?, concepts?, proposals?, angebot, anbieter, 方案",
    r"[a-z], \d+",
)
WEIGHTS = Phrases(
    r"weight(?:s|age|ages|ings?)?, wts?, wj, wi, wgt, gewicht(?:e|en|ung|ungen)?, weging, poids"
    r", ponderation, ponderacion, ponderacao, pesos?, pesi, bobot, wag[ai], vah[ay]"
    r", ag[iı]rl[iı]k\w*"
    ", vikt(?:er)?, vekt(?:er)?, вес[аы]?, trong so, 权重, 權重, 重み, ウェイト, 가중치, وزن",
    _AROUND + ", relative, normali[sz]ed, ahp, entropy, global, final, factors?, values?, nilai"
    ", importance, vector, percent, coefficients?",
)
#: Weights by other names, which an alternative might bear too.
IMPORTANCE = Phrases(
    r"w, importance, importancia, importanza, priorit\w*, wichtigkeit, significance, multipliers?"
    r", factors?, coeff?\w*, probabilit\w*, prob, likelihood, kepentingan",
    _AROUND + ", relative, level, rating, vector",
)
PROBABILITY = Phrases(r"probabilit\w*, probabilidad\w*, prob, p, likelihood, wahrscheinlichkeit")
DIRECTIONS = Phrases(
    "types?, directions?, signs?, impacts?, sense, goal, objectives?, optimi[sz]ation, polarity"
    ", min max, max min, minmax, benefit cost, cost benefit, beneficial, orientation, typ, tipo"
    ", richtung, sens, sentido, jenis, kierunek, тип, 类型, 方向",
    _AROUND + ", preference",
)
#: Labels of rows that no alternative bears.
WORKINGS = Phrases(
    r"ideal (?:best|worst), (?:positive|negative|anti|non) ?ideal, ideal (?:positi|negati)\w+"
    r", sum (?:of )?(?:the )?squares?, sum ?sq, sqrt(?: .*)?, square root(?: .*)?, root sum .*"
    r", (?:\w+ ){0,2}thresholds?, indifference, veto, variance, st ?dev \w, column (?:sum|max|min)"
    r", (?:best|worst|max|min|maximum|minimum|mean|average) values?, divisor, denominator, pembagi",
    "the, solutions?, solusi, solucion, values?, points?, [a-z]",
)
#: Labels of workings that an alternative might bear too.
MAYBE_WORKINGS = Phrases(
    r"top, bottom, optimum, maks, targets?, goals?, aspiration, ziel, objectif, objetivo, obiettivo"
    ", migliore, peggiore"
    r", best, worst, ideal, nadir, pis, nis, norms?, range, sd, sigma, highest, lowest, spread"
    r", media, rata rata, jumlah, toplam, summa, soma, durchschnitt, gemiddelde, massimo, minimo"
    r", maximo, mejor, peor, meilleur, pire, bester?, schlechtester?, 平均值?, 最大值, 最小值",
    "the, solutions?, values?, of, each, column, vector, euclidean, [a-z]",
)
#: Labels of a row that says how to read the others.
LEGENDS = Phrases(
    "scales?, key, legend, units?, notes?, descriptions?, meaning, explanation, scoring, range"
    ", skala, escala, echelle, scala, schaal, legende, leyenda, einheit, unidad, unite, satuan",
    "rating, score, of, the, used, measure",
)
SCENARIOS = Phrases(
    r"scenarios?, szenario, escenario, cenario, states?(?: of (?:nature|the \w+))? \w, outcomes?"
    ", states? of (?:nature|the \\w+), recession, boom, bust, bull, bear, (?:base|best|worst) case"
    ", optimistic, pessimistic, (?:high|low|medium) demand",
    r"\d+, [a-z], market",
)
DATES = Phrases(
    "dates?, days?, weeks?, months?, quarters?, years?, periods?, datum, monat, jahr, fecha, mes"
    ", mese, maand, ano, anno, mois, annee, 日期",
    r"\d+, end, ending",
)

_RESULT_WORDS = (
    r"totals?|subtotals?|sum|mean|average|avg|overall|scores?|rating|result\w*|points|index|final"
    r"|utility|composite|aggregate|gesamt\w*|summe|\w*punkte|nutzwert|ergebnis|totale|totaal|suma"
    r"|somme|soma|moyenne|promedio|media|puntaje|puntuacion|note|nota|nilai|skor|jumlah|toplam"
    r"|wynik|итого?|сумма|балл|总分|合计|合計|得分|综合得分|[cpqsuv]i|cci?|rc"
)
_METHOD_WORDS = r"weighted|closeness|topsis|vikor|saw|wsm|gewichtet\w*|ponderad[oa]|ponderee?"
#: A word in the heading of a column that may summarise the scenarios beside it.
STATISTIC = re.compile(
    rf"\b(?:{_RESULT_WORDS}|expected|em?v|median|min\w*|max\w*|worst|best|lowest|highest|range"
    r"|spread|sd|st ?de?v?\w*|deviation|vol\w*|var\w*|risk|mittel\w*|durchschnitt)\b"
)
#: A word in the heading of a column that may have been worked out, and of one that surely was.
RESULT = re.compile(rf"\b(?:{_RESULT_WORDS}|{_METHOD_WORDS})\b")
METHOD_RESULT = re.compile(
    rf"(?:total )?(?:{_METHOD_WORDS}) (?:total|sum|score|rating|coefficient|result|index)s?"
    "|(?:relative )?closeness|nutzwert"
)
RESCALED = re.compile(rf"\b(?:{_METHOD_WORDS}|norm\w*|scaled|w|wtd)\b")
PLACES = re.compile(
    r"\b(?:rank\w*|rang\w*|places?|placing|position|posicion|posizione|pos|order|standing|platz\w*"
    r"|puesto|lugar|graduatoria|classement|classifica\w*|peringkat|miejsce|s[iı]ra\w*|место|ранг|排名|排序|順位)\b"
)
