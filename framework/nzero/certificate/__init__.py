"""Certificates: results as JSON files, which can be checked again with no fitting."""

from nzero.certificate.check import check_certificate
from nzero.certificate.format import InvalidCertificate
from nzero.certificate.write import certificate_of, write_certificate

__all__ = ["InvalidCertificate", "certificate_of", "check_certificate", "write_certificate"]
