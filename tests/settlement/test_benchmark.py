from benchmarks.settlement import reference_settlement
from settlement.inputs.loading import load_inputs


def test_the_benchmark_settles_a_decade_in_which_every_deduction_occurs(db):
    calculation = load_inputs(reference_settlement(3)).calculation
    assert (len(calculation.lines), min(calculation.deductions) > 0) == (3, True)
