"""Checks against the OpenAPI description the answers that generated requests never earn.

Those need a real recording, table or model. Usage: described_answers.py URL TOKEN TABLE MODEL
"""

import sys
import time
from pathlib import Path
from typing import Any

import requests
import schemathesis

WEEK = Path(__file__).parent.parent / "examples" / "synthetic-week.csv"


def main(url: str, token: str, table: str, model: str) -> None:
    description = schemathesis.openapi.from_url(f"{url}/openapi.yaml")

    def call(method: str, route: str, status: int, at: str = "", **body: Any) -> requests.Response:
        headers = {"Authorization": f"Bearer {token}"}
        response = requests.request(method, url + (at or route), headers=headers, **body)
        assert response.status_code == status, response.text
        description[route][method].validate_response(response)
        return response

    patient = {"sex": "female", "age": 45, "weight_kg": 70, "placement": "hip"}
    call("POST", "/v1/assessments", 200, data=patient, files={"file": WEEK.read_bytes()})
    call("POST", "/v1/models", 201, files={"file": Path(model).read_bytes()})

    for response, ending in [("q0*", "succeeded"), ("no_such_column", "failed")]:
        fields = {"name": "fitted", "x": "sex,age", "y": response}
        started = call(
            "POST", "/v1/fits", 202, data=fields, files={"file": Path(table).read_bytes()}
        )
        status = "queued"
        while status in ("queued", "running"):
            time.sleep(0.1)
            status = call("GET", "/v1/fits/{id}", 200, started.headers["Location"]).json()["status"]
        assert status == ending
    call("GET", "/v1/models", 200)


if __name__ == "__main__":
    main(*sys.argv[1:])
