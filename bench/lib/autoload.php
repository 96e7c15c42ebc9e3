<?php

declare(strict_types=1);

require __DIR__ . '/../../tests-php/support/autoload.php';

spl_autoload_register(static function (string $class): void {
    if (str_starts_with($class, 'ZM\\Cache\\Bench\\')) {
        require __DIR__ . strtr(substr($class, strlen('ZM\\Cache\\Bench')), '\\', '/') . '.php';
    }
});
