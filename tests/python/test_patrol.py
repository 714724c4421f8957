from datetime import timedelta

import pytest
import rondo
import torch


def office(sees="move", **training):
    rooms = [{"id": f"r{n}", "worth": 5 + n, "attack_time": 7, "detection": 0.8} for n in range(3)]
    ways = [[room["id"], "hall", 1 + n % 2] for n, room in enumerate(rooms)]
    return {
        "problem": "patrol",
        "unit": "minute",
        "sites": [{"id": "hall"}, *rooms],
        "travel": {"edges": ways + [[to, start, time] for start, to, time in ways]},
        "intruder": {"sees": sees},
        "training": training,
    }


@pytest.mark.parametrize("sees", ["move", "position"])
def test_the_protection_has_the_right_value_and_gradient(sees):
    config = office(sees, memory=2)
    protection = rondo.Protection(config)
    torch.manual_seed(1)
    logits = torch.randn(2, *protection.shape, dtype=torch.double, requires_grad=True)
    exact = rondo.evaluate(config, protection.strategy(logits[1])).value
    assert protection(logits)[1].item() == pytest.approx(exact, abs=1e-8)
    assert torch.autograd.gradcheck(protection, logits)
    assert torch.autograd.gradcheck(lambda each: protection(each, temperature=0.3), logits)
    with pytest.raises(rondo.InputError, match="shape"):
        protection(torch.zeros(3))
    with pytest.raises(rondo.InputError, match="only a single agent"):
        rondo.MeanPayoff(config)


def test_the_protection_trains_inside_a_loss():
    config = office(memory=2)
    protection = rondo.Protection(config)
    torch.manual_seed(1)
    logits = torch.randn(protection.shape, requires_grad=True)
    before = protection(logits).item()
    optimiser = torch.optim.Adam([logits], lr=0.1)
    for step in range(200):
        optimiser.zero_grad()
        (-protection(logits, temperature=0.3 * 0.98**step)).backward()
        optimiser.step()
    assert rondo.evaluate(config, protection.strategy(logits, prune=0.01)).value > before + 0.5


def test_a_patrol_acts_and_draws_its_routes(tmp_path):
    result = rondo.train(office(memory=1, steps=20, restarts=1), tmp_path / "run", progress=False)
    states = [{"site": "hall", "memory": 0}] * 100
    assert rondo.act(result, states, seed=1) == rondo.act(result, states, seed=1)
    assert rondo.act(result, states) != rondo.act(result, states)
    route = rondo.export(result, format="csv", duration=timedelta(hours=1), seed=2)
    assert route == rondo.export(result, format="csv", duration=60, seed=2)
    with pytest.raises(rondo.InputError, match="seed"):
        rondo.act(result, states, seed=-1)
