# A small site, and who's allowed in.
variable "region" {
    type = string
    default = "north-1"
}

locals {
    site-name = "shop-${var.region}"
    ports = [80, 443]
    enabled = true
    owner = null
    tags = {
        team = "web"
        tier = 2
    }
}

resource "server" "front" {
    count = local.enabled ? 2 : 0
    name = upper(local.site-name)
    zones = [
        "a",
        "b",
    ]

    // One rule for each port.
    firewall {
        open = [for port in local.ports : port if port > 0]
        limits {
            burst = max(10, 2 * count.index)
        }
    }
    labels = merge(local.tags, {
        role = "front"
    })
}

output "address" {
    value = server.front[0].name
}
