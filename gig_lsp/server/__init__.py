"""The language server: a thin shell that converts between LSP and the layers below."""
