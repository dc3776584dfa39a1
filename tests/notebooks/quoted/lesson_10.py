import repairable_lib as lib

item = lib.EXAMPLE_1
usual, slow = (item.D * (item.R * item.tau1 + item.r0 * tau2) for tau2 in (item.tau2, 1))
NUMBERS = [slow, (slow / usual) ** 0.5]


def cost_at_95(tau2):
    shop = item.replace(tau2=tau2)
    point = lib.least_reorder_point(shop, Q1=5, Q2=9, fill_rate=0.95)
    return lib.run_random(shop, Q1=5, Q2=9, reorder_point=point, years=5000).cost.mean


on_the_shelf, in_the_shop = cost_at_95(1) - cost_at_95(0.05), item.h2 * item.r0 * item.D * 0.95
assert round((on_the_shelf + in_the_shop) / on_the_shelf) == 6  # "a sixth"
NUMBERS += [on_the_shelf, in_the_shop]

at_once = item.replace(tau1=0, tau2=0)
assert lib.no_safety_reorder_point(at_once, Q1=5, Q2=9) == 7  # "the reorder point falls to 7"
