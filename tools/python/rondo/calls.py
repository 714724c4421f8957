"""Runs one command in the C++, while Python stays free to report progress and to hear Ctrl-C."""

import json
import sys
import tempfile
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from pathlib import Path

from .errors import Infeasible, InputError, Interrupted, RondoError
from .library import loaded_torch
from .results import Json, Result, Update
from .staging import Staging

Listener = Callable[[Update], object]

# The C++ has one flag for stopping, and one count of threads.
ONE_AT_A_TIME = threading.Lock()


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


@contextmanager
def staged() -> Iterator[Staging]:
    with tempfile.TemporaryDirectory() as folder:
        yield Staging(Path(folder))


def opened(reply_text: str, staging: Staging) -> Json:
    reply: Json = json.loads(reply_text)
    if "code" in reply:
        kind = {2: InputError, 3: Infeasible}.get(reply["code"], RondoError)
        raise kind(staging.without_folder(reply["message"]))
    return reply


def follow(work: Future[str], listener: Listener | None, staging: Staging) -> None:
    done = False
    while not done:
        done = bool(wait([work], timeout=0.05).done)
        for news in json.loads(loaded_torch().ops.rondo.take_news()):
            update = Update(staging.without_folder(news["message"]), news["fraction"])
            if update.message.startswith("warning: "):
                warnings.warn(update.message.removeprefix("warning: "), stacklevel=5)
            elif listener:
                listener(update)


def call(request: Json, progress: bool | Listener, staging: Staging) -> Json:
    """The reply, whose `answer` is what the command gives."""
    torch = loaded_torch()
    listener = progress if callable(progress) else Printer() if progress else None
    text = json.dumps({key: value for key, value in request.items() if value is not None})
    with ONE_AT_A_TIME, ThreadPoolExecutor(1) as pool:
        threads = torch.get_num_threads()
        torch.ops.rondo.set_stop(False)
        work = pool.submit(torch.ops.rondo.call, text)
        try:
            follow(work, listener, staging)
        except BaseException as error:
            torch.ops.rondo.set_stop(True)
            answer = json.loads(work.result()).get("answer")
            if not isinstance(error, KeyboardInterrupt):
                raise
            has_result = isinstance(answer, dict) and "value" in answer
            raise Interrupted(Result.read(answer) if has_result else None) from None
        finally:
            torch.ops.rondo.take_news()
            # Rondo gives LibTorch one thread, and the caller's own work should not notice.
            torch.set_num_threads(threads)
    return opened(work.result(), staging)
