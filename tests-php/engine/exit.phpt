--TEST--
An exit inside a call is not swallowed
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;

require __DIR__ . '/../support/autoload.php';

final class Quitter
{
    public function __wakeup(): void
    {
        exit("exit\n");
    }
}

$cache = new SimpleCache();
$cache->set('quitter', new Quitter());
$cache->get('quitter');
echo "not reached\n";
?>
--EXPECT--
exit
