from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.db import connection

from library.errors import Refusal


def at_once(*actions):
    """Run each action on its own connection, all together. A refusal is returned, not raised."""
    start = Barrier(len(actions))

    def run(action):
        try:
            connection.ensure_connection()
            start.wait(30)
            return action()
        except Refusal as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(run, actions))


def refusals(results):
    return [str(result) for result in results if isinstance(result, Refusal)]
