"""Sends the kernel the requests of Jupyter's protocol through jupyter_client, over the ipc transport.

It reads a JSON object of [type, content] by name. For each it prints the reply, and what was published meanwhile.
"""
import json, sys
from jupyter_client.manager import KernelManager

manager = KernelManager(kernel_name="faultbook", transport="ipc", ip="kernel")
manager.start_kernel()
client = manager.client()
client.start_channels()
client.wait_for_ready(timeout=120)
results = {}
for name, (kind, content) in json.loads(sys.argv[1]).items():
    channel = "control" if kind == "shutdown_request" else "shell"
    request = client.session.msg(kind, content)
    getattr(client, f"{channel}_channel").send(request)
    is_ours = lambda message: message["parent_header"].get("msg_id") == request["msg_id"]
    published = []
    while True:
        message = client.get_iopub_msg(timeout=120)
        if message["msg_type"] != "status":
            published.append({"type": message["msg_type"], **message["content"]})
        elif is_ours(message) and message["content"]["execution_state"] == "idle":
            break
    results[name] = {"published": published}
    if kind.endswith("_request"):
        while not is_ours(reply := getattr(client, f"get_{channel}_msg")(timeout=120)):
            pass
        assert reply["msg_type"] == kind.replace("_request", "_reply")
        results[name]["reply"] = reply["content"]
results["exitCode"] = manager.provisioner.process.wait(timeout=120)
client.stop_channels()
manager.cleanup_resources()
print(json.dumps(results))
