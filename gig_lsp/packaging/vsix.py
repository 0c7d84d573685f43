"""The `.vsix` container: a zip of an extension's files, and the two XML files that marketplaces read."""

import io
import posixpath
import zipfile
from collections.abc import Mapping
from typing import Any, Final
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from gig_lsp.packaging.contents import LICENSE

_MANIFEST: Final = "extension.vsixmanifest"
_ASSETS: Final = {
    "package.json": "Microsoft.VisualStudio.Code.Manifest",
    "README.md": "Microsoft.VisualStudio.Services.Content.Details",
    LICENSE: "Microsoft.VisualStudio.Services.Content.License",
}
_CONTENT_TYPES: Final = {".json": "application/json", ".md": "text/markdown", ".vsixmanifest": "text/xml"}


def vsix(manifest: Mapping[str, Any], files: Mapping[str, str]) -> bytes:
    """`manifest` is what `package.json` among the files says. The same files give the same bytes."""
    entries = {_MANIFEST: _xml(_package_manifest(manifest, files))}
    entries |= {f"extension/{name}": text for name, text in files.items()}
    entries["[Content_Types].xml"] = _xml(_content_types(list(entries)))
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in entries.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = 3, 0o100644 << 16  # a plain file, as Unix has it
            archive.writestr(entry, text, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def _package_manifest(manifest: Mapping[str, Any], files: Mapping[str, str]) -> Element:
    root = Element(
        "PackageManifest", Version="2.0.0", xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011"
    )
    metadata = SubElement(root, "Metadata")
    SubElement(
        metadata,
        "Identity",
        Language="en-US",
        Id=manifest["name"],
        Version=manifest["version"],
        Publisher=manifest["publisher"],
    )
    SubElement(metadata, "DisplayName").text = manifest["displayName"]
    SubElement(metadata, "Description", {"xml:space": "preserve"}).text = manifest["description"]
    # By a tag such as `__ext_my`, VS Code recommends the extension to whoever opens a `.my` file.
    endings = [
        ending for each in manifest["contributes"]["languages"] for ending in each.get("extensions", [])
    ]
    tags = [*manifest["keywords"], *(f"__ext_{ending[1:]}" for ending in endings if ending[1:].isalnum())]
    SubElement(metadata, "Tags").text = ",".join(tags)
    SubElement(metadata, "Categories").text = ",".join(manifest["categories"])
    SubElement(metadata, "GalleryFlags").text = "Public"
    properties = SubElement(metadata, "Properties")
    for name, value in {
        "Code.Engine": manifest["engines"]["vscode"],
        "Code.ExtensionDependencies": ",".join(manifest["extensionDependencies"]),
        "Code.ExtensionPack": "",
        "Code.ExtensionKind": ",".join(manifest["extensionKind"]),
        "Code.LocalizedLanguages": "",
        "Services.GitHubFlavoredMarkdown": "true",
        "Services.Content.Pricing": "Free",
    }.items():
        SubElement(properties, "Property", Id=f"Microsoft.VisualStudio.{name}", Value=value)
    if LICENSE in files:
        SubElement(metadata, "License").text = f"extension/{LICENSE}"
    SubElement(SubElement(root, "Installation"), "InstallationTarget", Id="Microsoft.VisualStudio.Code")
    SubElement(root, "Dependencies")
    assets = SubElement(root, "Assets")
    for name, kind in _ASSETS.items():
        if name in files:
            SubElement(assets, "Asset", Type=kind, Path=f"extension/{name}", Addressable="true")
    return root


def _content_types(names: list[str]) -> Element:
    root = Element("Types", xmlns="http://schemas.openxmlformats.org/package/2006/content-types")
    for ending in sorted({posixpath.splitext(name)[1].lower() for name in names}):
        SubElement(root, "Default", Extension=ending, ContentType=_CONTENT_TYPES.get(ending, "text/plain"))
    return root


def _xml(root: Element) -> str:
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, "unicode")}\n'
