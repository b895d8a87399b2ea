from codes.calculator import Calculator
from codes.thailand import spectrum
from codes.wording import phrase

CALCULATORS = (
    Calculator(
        "spectrum",
        phrase("calculator.spectrum", "Design spectrum", "สเปกตรัมสำหรับการออกแบบ"),
        spectrum.INPUTS,
        lambda raw, _edition: spectrum.spectrum(raw),
    ),
)
