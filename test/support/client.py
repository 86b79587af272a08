"""Talks to the kernel through Jupyter's own client. It reads a JSON list of cells, and prints what each one got.

A cell that prints "interrupt me" is interrupted, as by Jupyter's stop button. So is one that starts with that comment,
while its types are being checked.
"""
import json, sys
from jupyter_client.manager import start_new_kernel

manager, client = start_new_kernel(kernel_name="faultbook", startup_timeout=120)
cells = {}
for code in json.loads(sys.argv[1]):
    sent = client.execute(code)
    cells[sent] = {"outputs": []}
    while True:
        message = client.get_iopub_msg(timeout=120)
        kind, content, parent = message["msg_type"], message["content"], message["parent_header"].get("msg_id")
        if kind in ("stream", "error", "display_data"):
            cells[parent]["outputs"].append(content)
        if content.get("text") == "interrupt me\n" or content.get("code", "").startswith("// interrupt me"):
            manager.interrupt_kernel()
        if parent == sent and content.get("execution_state") == "idle":
            break
    while (reply := client.get_shell_msg(timeout=120))["parent_header"]["msg_id"] != sent:
        pass
    cells[sent]["reply"] = reply["content"]
client.complete("Math.expm")
completions = client.get_shell_msg(timeout=120)["content"]["matches"]
manager.shutdown_kernel()
print(json.dumps({"cells": list(cells.values()), "completions": completions}))
