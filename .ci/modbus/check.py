"""Holds the signal box's Modbus against pymodbus, as its server and as its client.

Usage: check.py SIGNALBOX
"""

import asyncio
import contextlib
import socket
import subprocess
import sys
import tempfile
import tomllib
import urllib.request
from pathlib import Path

from pymodbus.client import AsyncModbusTcpClient
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

SIGNALBOX = sys.argv[1]
HOST = "127.0.0.1"
READ_COILS, READ_INPUTS = 1, 2
CAPACITY = 4096


def write_wiring(path):
    """Ashby on a free port. Signal A lies so far off that one request cannot reach it too."""
    with socket.create_server((HOST, 0)) as probe:
        port = probe.getsockname()[1]
    text = subprocess.check_output([SIGNALBOX, "wiring"], text=True)
    signal = tomllib.loads(text)["signal"]["A"]
    for old, new in [
        (":5020", f":{port}"),
        ("= 256", f"= {CAPACITY}"),
        ("timeout_ms = 750", "timeout_ms = 2000"),
        ("watchdog_ms = 1500", "watchdog_ms = 4000"),
        (f"sound = {signal['inputs']['sound']} }}", "sound = 3001 }"),
        (f"clear = {signal['coils']['clear']} }}", "clear = 3003 }"),
    ]:
        assert old in text, old
        text = text.replace(old, new)
    path.write_text(text)
    return port, tomllib.loads(text)


def inputs_at_rest(wiring):
    elements = [own for kind in ("section", "point", "signal") for own in wiring[kind].values()]
    pins = [pin for own in elements for pin in own["inputs"].items()]
    return {address for name, address in pins if name in ("free", "normal", "sound")}


@contextlib.asynccontextmanager
async def running(*arguments):
    """The process, and the first line that it prints."""
    pipe = subprocess.PIPE
    process = await asyncio.create_subprocess_exec(SIGNALBOX, *arguments, stdin=pipe, stdout=pipe)
    try:
        yield process, (await process.stdout.readline()).decode()
    finally:
        process.kill()
        await process.wait()


async def until(what, is_so):
    for _ in range(1500):
        if await is_so():
            return
        await asyncio.sleep(0.02)
    sys.exit(f"waited in vain until {what}")


async def drive_a_server(path):
    port, wiring = write_wiring(path)
    rest = inputs_at_rest(wiring)
    bits = lambda on: [SimData(0, values=[n in on for n in range(CAPACITY)], datatype=DataType.BITS)]
    registers = lambda: [SimData(0, datatype=DataType.REGISTERS)]
    device = SimDevice(1, simdata=(bits({3002}), bits(rest), registers(), registers()))
    server = ModbusTcpServer(device, address=(HOST, port))
    await server.serve_forever(background=True)

    async def coil(address, wanted=True):
        return (await server.async_getValues(1, READ_COILS, address, 1))[0] == wanted

    async def set_input(address, value):
        await server.async_setValues(1, READ_INPUTS, address, [value])

    point = wiring["point"]["P1"]
    clear = wiring["signal"]["A"]["coils"]["clear"]
    async with running("serve", "--port=0", "--wiring", path) as (_, line):
        for value in (True, False, True):
            await until("the heartbeat changes", lambda: coil(0, value))
        await asyncio.to_thread(urllib.request.urlopen, line.split()[-1] + "orders", b"R A E2")
        await until("the motor runs", lambda: coil(point["coils"]["reverse"]))
        await set_input(point["inputs"]["normal"], False)
        await asyncio.sleep(0.5)
        assert await coil(clear, False), "the signal is clear while its point moves"
        await set_input(point["inputs"]["reverse"], True)
        await until("the signal clears", lambda: coil(clear))
        assert await coil(point["coils"]["reverse"], False), "the motor still runs"
        await set_input(wiring["section"]["T2"]["inputs"]["free"], False)
        await until("the signal drops", lambda: coil(clear, False))
        assert await coil(3002), "a coil that is not wired was written"
    await server.shutdown()


async def read_the_field(path):
    port, wiring = write_wiring(path)
    async with running("field", "--wiring", path) as (field, _):
        client = AsyncModbusTcpClient(HOST, port=port)
        assert await client.connect()

        async def inputs_are(wanted):
            replies = [await client.read_discrete_inputs(at, count=2000) for at in (0, 2000)]
            return {n for n, on in enumerate(replies[0].bits + replies[1].bits) if on} == wanted

        rest = inputs_at_rest(wiring)
        assert await inputs_are(rest), "the field is not at rest"
        field.stdin.write(b"fault T1 occupied\n")
        broken = rest - {wiring["section"]["T1"]["inputs"]["free"]}
        await until("the section is occupied", lambda: inputs_are(broken))
        await client.write_coil(0, True)
        await client.write_coils(3002, [False, True])
        assert (await client.read_coils(3001, count=3)).bits[:3] == [False, False, True]
        assert (await client.read_coils(CAPACITY)).exception_code == 2
        assert (await client.read_holding_registers(0)).exception_code == 1
        client.close()


with tempfile.TemporaryDirectory() as folder:
    asyncio.run(drive_a_server(Path(folder, "server.toml")))
    asyncio.run(read_the_field(Path(folder, "field.toml")))
print("pymodbus agrees, as a server and as a client")
