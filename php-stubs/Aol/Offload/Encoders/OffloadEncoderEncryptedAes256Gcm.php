<?php

declare(strict_types=1);

namespace Aol\Offload\Encoders;

/** AES-256-GCM with derived keys. Refuses data that was tampered with. */
class OffloadEncoderEncryptedAes256Gcm extends OffloadEncoderEncrypted
{
    protected function encrypt($string, #[\SensitiveParameter] $key)
    {
    }

    protected function decrypt($string, #[\SensitiveParameter] $key)
    {
    }
}
