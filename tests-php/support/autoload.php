<?php

declare(strict_types=1);

// ZM\Cache\Test\Name is in this folder; ZM\Cache\Test\Unit\Name is in tests-php/phpunit.
spl_autoload_register(static function (string $class): void {
    foreach (['ZM\\Cache\\Test\\Unit\\' => '/../phpunit/', 'ZM\\Cache\\Test\\' => '/'] as $prefix => $folder) {
        $file = __DIR__ . $folder . strtr(substr($class, strlen($prefix)), '\\', '/') . '.php';
        if (str_starts_with($class, $prefix) && is_file($file)) {
            require $file;
            return;
        }
    }
});
