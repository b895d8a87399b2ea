"""The import pages, used as a browser uses them."""

from html import unescape

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.html import strip_tags

from screening.exchange.models import Import
from tests.workers import run_here

LIST = """ป้าย,อำเภอ,จังหวัด,จำนวนชั้น
<b>บ้านดู่</b>,เมืองเชียงราย,เชียงราย,2
แม่จัน,แม่จัน,เชียงราย,๓
ป่าตาล,ขุนตาล,เชียงราย,many
"""


def upload(client, content=LIST, name="list.csv", at="/imports/"):
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    return client.post(at, {"file": file}, follow=True)


def choose(client, preview, columns=None, **choices):
    """Send the preview's form as a browser would, with some answers changed."""
    form = preview.context["form"]
    data = {field.name: field.value() or "" for field in form}
    data |= {
        field.name: columns[each.header]
        for each, field in form.column_fields
        if each.header in (columns or {})
    }
    data |= {name.replace("fixed_", "fixed-"): value for name, value in choices.items()}
    return client.post(preview.request["PATH_INFO"], data, follow=True)


def press_import(client, preview):
    return choose(client, preview, **{"import": preview.context["shown"]})


def finish(client, preview):
    press_import(client, preview)
    import_ = Import.objects.get(pk=preview.context["import"].pk)
    run_here(import_.job)
    import_.refresh_from_db()
    return import_


def previewed(preview):
    return tuple(preview.context["preview"].counts.values())


def text(response):
    return " ".join(unescape(strip_tags(response.text)).split())
