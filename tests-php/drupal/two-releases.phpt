--TEST--
With the manual's settings, what is saved in one release shows in another, and with all bins it does not
--CONFLICTS--
drupal
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\Drupal::skipUnlessGiven();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Drupal;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$read = 'return [Drupal\node\Entity\Node::load(3)->label(), Drupal::config("system.site")->get("slogan")];';
foreach (['the manual' => Drupal::manualSettings(), 'all bins' => Drupal::allBinsSettings()] as $label => $settings) {
    $ini = Drupal::manualIni();
    [$live, $next] = array_map(fn (int $release) => new Drupal($ini, "$settings \$settings['deployment_identifier'] = $release;"), [1, 2]);
    $word = 'Word' . bin2hex(random_bytes(4));
    $page = $next->run('return Drupal\node\Entity\Node::load(3)->toUrl()->toString();');
    [$next->run($read), $next->get($page)];
    $live->run("Drupal\\node\\Entity\\Node::load(3)->setTitle('$word')->save();
        Drupal::configFactory()->getEditable('system.site')->set('slogan', '$word')->save();");
    Show::fact("$label, the data and the page", $next->run($read) === [$word, $word], str_contains($next->get($page)->text(), $word));
}
?>
--EXPECT--
the manual, the data and the page: true true
all bins, the data and the page: false false
