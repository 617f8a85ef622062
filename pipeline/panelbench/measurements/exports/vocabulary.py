"""What testing machines call their channels: in English, German and French, and the commonest words of others.

Each pattern is searched in the name in lower case, without accents, and with spaces between its words.
"""

import re
import unicodedata

LOAD = re.compile(
    r"load|force|kraft|\blast\b|belastung|charge|effort|carga|fuerza|forza|carico|^[pfn]( |$)"
    r"|荷重|試験力|荷[载載]|[载載]荷|[负負]荷|试验力|^力|하중|нагрузка|сила|усилие"
)
SHORTENING = re.compile(r"shorten|verk(u|ue)rzung|stauchung|raccourciss|acortamiento|accorciamento")
TRAVEL = re.compile(
    r"disp|extension|elongation|travel|stroke|cross ?head|lvdt|deform|compression|weg|verschieb|verform|hub\b|travers"
    r"|langenanderung|verlangerung|deplacement|course|allongement|desplaz|spostam|position|^(u|d|s|delta)( |$)"
    r"|変位|ストローク|伸び|位移|行程|[变變]形|변위|перемещение"
)
# A machine's own movement, and the deformation that a gauge on the specimen measures over a part of its length.
STROKE = re.compile(
    r"disp|stroke|verschieb|hub\b|deplacement|desplaz|spostam|変位|ストローク|位移|行程|변위|перемещение"
)
LOCAL = re.compile(r"deform|verform|extensom|elongation|\bgauge|\bgage|伸び|[变變]形|변형|деформация")
COUNTER = re.compile(r"\b(no|nr|num|number|index|scan|sample|point|row|count|counter|step)\b|番号|序号|序號|번호")
ABSOLUTE = re.compile(r"position|absolu|\babs\b|\bpos\b")
MAIN = re.compile(r"axial|total|gesamt|\bsum\b|summe|standard|\bmean\b|average|\bavg\b|mittel|moyen")
# Channels that the controller computes, and that were never measured.
NOT_MEASURED = re.compile(
    r"soll|command|\bcmd\b|set ?p(oin)?t|\bset\b|\bsp$|target|demand|desired|consigne|consigna|vorgabe|reference"
    r"|\bref\b|error|fehler|abweichung|erreur|ecart|\bpeak|valley|\bmax|\bmin\b|minim|limit|\btare?\b|\bstd$"
)
SIDEWAYS = re.compile(
    r"lateral|\blat\b|transvers|\bquer|seit|\bside|out of plane|\boop\b|mid ?(span|height)|feldmitte|mi travee|shear"
)
DEFLECTION = re.compile(r"deflect|durchbieg|auslenk|fleche|^w( |$)|たわみ|挠度|처짐")
TIME = re.compile(r"time|zeit|temps|tiempo|tempo|elapsed|^t( |$)|^x value|時間|时间|시간|время")
STRAIN = re.compile(
    r"strain|\bsg|\bdms|jauge|gauge|gage|dehnung|deformation|\beps|ε|ひずみ|歪|应变|應變|변형률|деформация"
)
EXTENSOMETER = re.compile(r"extensom|strain|dehnung|aufnehmer|clip|video|standard|\bgauge|\bgage")
CROSSHEAD = re.compile(
    r"cross ?head|travers|stroke|position|actuator|piston|kolben|nominal|nominell|strain (ext|disp)(?!ensom)"
    r"|ストローク|行程"
)
STRESS = re.compile(r"stress|spannung|contrainte|sigma|σ|応力|应力|應力|응력|напряжение")
TRUE = re.compile(r"\btrue\b|wahr|vrai|plastic|plastisch")
ON_PLATE = re.compile(r"plat|blech|tole")
ON_STIFFENER = re.compile(r"web|flange|stiff|steg|flansch|gurt|steife|\bame\b|semelle|raidisseur")


def plain(name: str) -> str:
    """`Déplacement_axial` and `DeplacementAxial` both give `deplacement axial`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    letters = unicodedata.normalize(
        "NFC", re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced.casefold()))
    )
    return " ".join(re.findall(r"[^\W\d_]+|\d+", letters))
