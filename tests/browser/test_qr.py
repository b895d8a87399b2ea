import random
import string

import numpy as np
import zxingcpp

ENCODE = """async (texts) => texts.map((await import("/static/field/inspection/qr.js")).qrModules)"""


def test_an_address_of_any_length_that_fits_is_read_back_with_nothing_to_correct(open_page):
    page, draw = open_page(), random.Random(1)
    page.goto("/accounts/sign-in/")
    texts = ["".join(draw.choices(string.ascii_letters + "-_:/.09", k=length)) for length in range(1, 136)]
    *codes, too_long = page.evaluate(ENCODE, texts)
    assert too_long is None
    for text, rows in zip(texts[:-1], codes, strict=True):
        picture = np.where(np.pad(rows, 4), 0, 255).astype(np.uint8).repeat(4, 0).repeat(4, 1)
        (read,) = zxingcpp.read_barcodes(picture, zxingcpp.BarcodeFormat.QRCode)
        # UEC is the share of the error correction that is left unused.
        assert (read.text, read.extra["UEC"]) == (text, 1.0)
