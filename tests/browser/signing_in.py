"""Signing in without loading a page. It needs no Django, so benchmarks use it too."""


def post_sign_in(context, username, password):
    context.request.get("/accounts/sign-in/")
    token = next(cookie["value"] for cookie in context.cookies() if cookie["name"] == "csrftoken")
    fields = {"username": username, "password": password, "csrfmiddlewaretoken": token}
    assert context.request.post("/accounts/sign-in/", form=fields, max_redirects=0).status == 302
