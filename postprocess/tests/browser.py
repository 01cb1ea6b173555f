"""A report in headless Chromium."""
import base64
import io
import os
import shutil

import numpy as np
from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

FLAGS = ["--headless", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-sync",
         "--disable-component-update", "--disable-dev-shm-usage", "--hide-scrollbars",
         # WebGL on the processor, and a heart that waits to be played.
         "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-compositing",
         "--force-prefers-reduced-motion"]


def program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    assert found, f"{names[0]} is not on the PATH. scripts/test installs it."
    return found


class Browser:
    def __init__(self, width=1400, height=1000):
        options = webdriver.ChromeOptions()
        options.binary_location = program("chromium", "chromium-browser", "google-chrome")
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0
        for flag in [*FLAGS, f"--window-size={width},{height}", *(["--no-sandbox"] if is_root else [])]:
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.driver = webdriver.Chrome(options=options, service=Service(program("chromedriver")))
        self.driver.set_script_timeout(600)

    def open(self, file):
        self.driver.get(file.resolve().as_uri())
        self.settle()

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def find_all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def wait_until(self, condition):
        WebDriverWait(self.driver, 600, poll_frequency=0.05).until(lambda _: condition())

    def settle(self):
        self.wait_until(lambda: not self.find_all("[aria-busy=true]"))

    def choose(self, value):
        self.find(f"input[value={value}] + span").click()
        self.settle()

    def slide(self, selector, share):
        """Drags a slider's knob from the middle of its track to a share of its length."""
        slider = self.find(selector)
        self.drag(slider, round((share - 0.5) * (slider.size["width"] - 16)), 0)

    def drag(self, element, right, down):
        actions = webdriver.ActionChains(self.driver, duration=0)
        actions.click_and_hold(element).move_by_offset(right, down).release().perform()
        self.settle()

    def picture(self, place=0):
        """Red, green, blue and opacity of what a canvas shows, from 0 to 255."""
        address = self.driver.execute_script("return arguments[0].toDataURL()", self.find_all("canvas")[place])
        png = base64.b64decode(address.partition(",")[2])
        return np.asarray(Image.open(io.BytesIO(png)).convert("RGBA"), dtype=int)

    def errors(self):
        """Since the last call. WebGL reports its errors as warnings."""
        return [entry["message"] for entry in self.driver.get_log("browser")
                if entry["level"] == "SEVERE" or "INVALID_" in entry["message"]]
