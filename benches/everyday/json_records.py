import json
import sys


def main(folder: str) -> None:
    with open(f"{folder}/devices.json") as file:
        devices = json.load(file)
    summary = [{"name": device["name"], "peak": max(device["readings"])} for device in devices if device["online"]]
    print(json.dumps(summary, indent=1))


main(sys.argv[1])
