apiVersion: v2
name: traugw
description: An Abis-over-IP TRAU gateway
type: application
version: 0.2.0
appVersion: "0.2.0"
keywords: [gsm, abis, trau, rtp, mgcp]
