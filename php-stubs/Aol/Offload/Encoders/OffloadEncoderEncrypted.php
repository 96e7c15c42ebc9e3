<?php

declare(strict_types=1);

namespace Aol\Offload\Encoders;

/**
 * Encrypts what another encoder gives. The output is the key id, a colon and the ciphertext.
 * Failures throw `OffloadEncoderException`.
 */
abstract class OffloadEncoderEncrypted implements OffloadEncoderInterface
{
    /**
     * @param string|int $encryption_key_id The key to encrypt with.
     * @param array<string|int, string> $keys By id. Each can decrypt.
     * @param bool $use_base_on_decode_error Hands what cannot be decrypted to the base encoder as it is.
     * @throws \Aol\Offload\Exceptions\OffloadConfigurationException
     */
    public function __construct(
        OffloadEncoderInterface $base,
        $encryption_key_id,
        #[\SensitiveParameter] array $keys,
        $use_base_on_decode_error = false,
    ) {
    }

    public function encode($object)
    {
    }

    public function decode($string)
    {
    }

    /**
     * @param string $string
     * @param string $key
     * @return string|false False on failure.
     */
    abstract protected function encrypt($string, $key);

    /**
     * @param string $string
     * @param string $key
     * @return string|false False on failure.
     */
    abstract protected function decrypt($string, $key);
}
