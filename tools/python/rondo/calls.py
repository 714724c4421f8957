"""Runs one command in the C++, while Python stays free to report progress and to hear Ctrl-C."""

import json
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait

from .errors import Infeasible, InputError, Interrupted, RondoError
from .library import loaded_torch
from .results import Json, Result, Update

Listener = Callable[[Update], object]

SECONDS_BETWEEN_NEWS = 0.05


class Printer:
    """Notes at once, and progress now and then, on standard error."""

    def __init__(self) -> None:
        self.next_time = time.monotonic() + 1

    def __call__(self, update: Update) -> None:
        if update.fraction is None:
            print(update.message, file=sys.stderr)
        elif time.monotonic() >= self.next_time:
            self.next_time = time.monotonic() + 2
            print(f"{update.fraction:4.0%}  {update.message}", file=sys.stderr)


def answer_in(reply_text: str) -> Json:
    reply: Json = json.loads(reply_text)
    if "code" in reply:
        kind = {2: InputError, 3: Infeasible}.get(reply["code"], RondoError)
        raise kind(reply["message"])
    answer: Json = reply["answer"]
    return answer


def follow(work: Future[str], take_news: Callable[[], str], listener: Listener | None) -> None:
    done = False
    while not done:
        done = bool(wait([work], timeout=SECONDS_BETWEEN_NEWS).done)
        for news in json.loads(take_news()):
            if "warning" in news:
                warnings.warn(news["warning"], stacklevel=4)
            elif listener:
                listener(Update(**news))


def call(request: Json, progress: bool | Listener = False) -> Json:
    """What the command gives. Each call has its own news, stop and threads."""
    torch = loaded_torch()
    listener = progress if callable(progress) else Printer() if progress else None
    text = json.dumps({key: value for key, value in request.items() if value is not None})
    handle = torch.classes.rondo.Call()
    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(torch.ops.rondo.run_call, handle, text)
        try:
            follow(work, handle.take_news, listener)
        except BaseException as error:
            handle.stop()
            answer = json.loads(work.result()).get("answer")
            if not isinstance(error, KeyboardInterrupt):
                raise
            has_result = isinstance(answer, dict) and "value" in answer
            raise Interrupted(Result.read(answer) if has_result else None) from None
    return answer_in(work.result())
