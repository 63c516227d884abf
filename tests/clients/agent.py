"""Drives the MCP server with the official SDK.

SDD_BINARY names the server, and the current folder is a copy of fixtures/shop.
"""

import asyncio
import os
from pathlib import Path
from typing import Any

from mcp import ClientSession, StdioServerParameters, stdio_client


# @req SCS-AGENT-001
async def work_as_an_agent() -> None:
    server = StdioServerParameters(command=os.environ["SDD_BINARY"], args=["mcp"], cwd=Path.cwd())
    async with stdio_client(server) as (read, write), ClientSession(read, write) as session:

        async def call(tool: str, **arguments: object) -> Any:
            return (await session.call_tool(tool, arguments)).structured_content

        await session.initialize()
        tools = (await session.list_tools()).tools
        assert len(tools) == 8
        assert all(tool.annotations and tool.annotations.read_only_hint for tool in tools)
        assert (await call("status"))["passes"] is False
        partial = await call("list_requirements", status=["partial"])
        assert [found["id"] for found in partial["requirements"]] == ["FR-PAY-2"]
        findings = await call("list_findings", kind=["partial"])
        assert findings["total"] == 1
        assert (await call("suggest", id=["FR-PAY-2"]))["links"][0]["wanted"] == ["test"]
        assert (await call("doctor"))["requirements"]

        Path("tests/test_refund.py").write_text("# @req FR-PAY-2\ndef test_refund(): pass\n")
        assert (await call("get_requirement", id="FR-PAY-2"))["status"] == "covered"
        file = await call("get_file", path="tests/test_refund.py")
        assert file["annotations"][0]["title"] == "Refund an order"
        assert "not a git repository" in (await call("impact"))["error"]


asyncio.run(work_as_an_agent())
print("MCP SDK: all is right")
