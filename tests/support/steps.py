"""What a person does on an act's pages, in a browser."""


def press(page, name):
    page.get_by_role("main").get_by_role("button", name=name).or_(
        page.get_by_role("main").get_by_role("link", name=name).and_(page.locator(".btn"))
    ).first.click()


def sign_on_paper(page, button, day):
    press(page, button)
    page.get_by_role("link", name="Paper copy").click()
    page.get_by_label("Signer's full name").fill("The Signer")
    page.get_by_label("Signer's position").fill("Head")
    page.get_by_label("Signed and sent on").fill(day)
    page.locator("main form .btn-primary").click()
