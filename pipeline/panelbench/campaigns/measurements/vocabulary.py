"""What testing machines call their channels, in English, German and French, with a little Spanish and Italian.

Each pattern is searched in the name in lower case, without accents, and with spaces between its words.
"""

import re
import unicodedata

LOAD = re.compile(r"load|force|kraft|\blast\b|belastung|charge|effort|carga|fuerza|forza|carico|^[pfn]( |$)")
SHORTENING = re.compile(r"shorten|verk(u|ue)rzung|stauchung|raccourciss|acortamiento|accorciamento")
TRAVEL = re.compile(
    r"disp|extension|elongation|travel|stroke|cross ?head|lvdt|deform|compression|weg|verschieb|verform|hub\b|travers"
    r"|langenanderung|verlangerung|deplacement|course|allongement|desplaz|spostam|position|^(u|d|s|delta)( |$)"
)
ABSOLUTE = re.compile(r"position|absolu|\babs\b|\bpos\b")
MAIN = re.compile(r"axial|total|gesamt|\bsum\b|summe|standard|\bmean\b|average|\bavg\b|mittel|moyen")
# Channels that the controller computes, and that were never measured.
NOT_MEASURED = re.compile(
    r"soll|command|\bcmd\b|set ?p(oin)?t|\bset\b|\bsp$|target|demand|desired|consigne|consigna|vorgabe|reference"
    r"|\bref\b|error|fehler|abweichung|erreur|ecart|\bpeak|valley|\bmax|\bmin\b|minim|limit|\btare?\b"
)
SIDEWAYS = re.compile(
    r"lateral|\blat\b|transvers|\bquer|seit|\bside|out of plane|\boop\b|mid ?(span|height)|feldmitte|mi travee|shear"
)
DEFLECTION = re.compile(r"deflect|durchbieg|auslenk|fleche|^w( |$)")
TIME = re.compile(r"time|zeit|temps|tiempo|tempo|elapsed|^t( |$)|^x value")
STRAIN = re.compile(r"strain|\bsg|\bdms|jauge|gauge|gage|dehnung|deformation|\beps|ε")
EXTENSOMETER = re.compile(r"extensom|strain|dehnung|aufnehmer|clip|video|standard|\bgauge|\bgage")
CROSSHEAD = re.compile(
    r"cross ?head|travers|stroke|position|actuator|piston|kolben|nominal|nominell|strain (ext|disp)(?!ensom)"
)
STRESS = re.compile(r"stress|spannung|contrainte|sigma|σ")
TRUE = re.compile(r"\btrue\b|wahr|vrai|plastic|plastisch")
ON_PLATE = re.compile(r"plat|blech|tole")
ON_STIFFENER = re.compile(r"web|flange|stiff|steg|flansch|gurt|steife|\bame\b|semelle|raidisseur")


def plain(name: str) -> str:
    """`Déplacement_axial` and `DeplacementAxial` both give `deplacement axial`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    letters = "".join(c for c in unicodedata.normalize("NFKD", spaced.casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", letters))
