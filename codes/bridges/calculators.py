from codes.calculator import Calculator

CALCULATORS: tuple[Calculator, ...] = ()
