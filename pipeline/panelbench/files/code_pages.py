"""Code pages other than the Western one, told apart by the words that laboratories write in them.

Statistical detectors garble a short header. Bytes that spell "load" in one code page are no accident.
"""

import re

JAPANESE = (
    "荷重 試験 変位 ひずみ 歪 応力 時間 番号 伸び 供試体 板厚 降伏 測定 たわみ 座標 ストローク ｽﾄﾛｰｸ ヒズミ ﾋｽﾞﾐ ゲージ"
)
WORDS = {
    "cp932": JAPANESE,
    "euc_jp": JAPANESE,
    "gb18030": "荷载 载荷 负荷 力值 试验 试件 试样 位移 变形 应变 应力 时间 序号 编号 厚度 屈服 行程 挠度 坐标",
    "cp950": "荷重 荷載 載重 負荷 力量 試驗 試體 位移 變形 應變 應力 時間 序號 編號 厚度 降伏 行程",
    "cp949": "하중 변위 변형 응력 시간 번호 시험 실험 시편 두께 항복 처짐",
    "cp1251": "агрузка Сила силие еремещение еформация апряжение Время бразец олщина",
}
NAMES = {"cp932": "Shift-JIS", "euc_jp": "EUC-JP", "gb18030": "GBK", "cp950": "Big5", "cp949": "Korean",
         "cp1251": "Cyrillic"}  # fmt: skip
SIGNS = ("με", "μm", "℃", "㎜")
# What the bytes of another script look like in cp1252, and Western words do not.
GARBLED = re.compile("[^\x00-\x7f]{4}|[ƒ†‡ˆ‹›˜¡¢£¤¥¦¨¬¯¶¸¼½¾¿ÐÞðþ\ufffd][^\x00-\x7f]|[^\x00-\x7f]{2}[{}|~^@`]")


def recognise(head: bytes) -> str | None:
    """The one code page in which text that is not UTF-8 has the most known words."""
    whole_lines = head[: head.rfind(b"\n") + 1] or head
    hits = {}
    for codec, words in WORDS.items():
        try:
            text = whole_lines.decode(codec)
        except UnicodeDecodeError:
            continue
        hits[codec] = sum(word in text for word in (*words.split(), *SIGNS))
    best = [codec for codec, count in hits.items() if count == max(hits.values()) > 0]
    return best[0] if len(best) == 1 else None
