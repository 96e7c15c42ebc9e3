<?php

declare(strict_types=1);

namespace Aol\Offload\Encoders;

/** AES-256-CBC, which does not detect tampering. For data that is shared with the `aol/offload` package. */
class OffloadEncoderEncryptedAes256 extends OffloadEncoderEncrypted
{
    protected function encrypt($string, #[\SensitiveParameter] $key)
    {
    }

    protected function decrypt($string, #[\SensitiveParameter] $key)
    {
    }
}
